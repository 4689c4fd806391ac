package org.covsketch.gp.file;

import java.util.List;
import org.covsketch.gp.family.FamilyTag;
import org.covsketch.gp.internal.ModelState;
import org.jspecify.annotations.Nullable;

/**
 * What a model file holds.
 *
 * @param parts one, unless the targets were fitted to different rows
 * @param family null for a regression; otherwise the only part is the latent process
 */
public record Saved(List<ModelState> parts, @Nullable FamilyTag family) {
    public static Saved of(ModelState state) {
        return new Saved(List.of(state), null);
    }
}
