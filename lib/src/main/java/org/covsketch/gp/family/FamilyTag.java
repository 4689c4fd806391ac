package org.covsketch.gp.family;

import java.util.List;
import org.covsketch.gp.Family;

/**
 * What turns a latent process into a family's model.
 *
 * @param shape Student's degrees of freedom, or the numbers of an {@link IndicatorLink}, or nothing
 */
public record FamilyTag(Family.Kind kind, List<Double> shape) {
    public FamilyTag {
        shape = List.copyOf(shape);
    }
}
