package org.covsketch.gp;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Map;
import org.covsketch.Options;
import org.covsketch.execution.Threads;
import org.covsketch.gp.family.FamilyState;
import org.covsketch.gp.family.FamilyTag;
import org.covsketch.gp.file.ModelFile;
import org.covsketch.gp.file.Saved;
import org.covsketch.kernel.Kernel;
import org.covsketch.support.Workers;

/** What a regression's {@link Model} and a {@link FamilyModel} have in common. Its {@link #load} opens either. */
public sealed interface FittedModel permits Model, FamilyModel {
    /** Loads a model of either kind that predicts on every processor. */
    static FittedModel load(Path file) throws IOException {
        return load(file, Options.defaults());
    }

    /** Loads a model of either kind, as {@link Model#load(Path, Options)} does. */
    static FittedModel load(Path file, Options options) throws IOException {
        Workers workers = Threads.of(options);
        Saved saved = ModelFile.read(file, workers);
        FamilyTag family = saved.family();
        return family == null
                ? new Model(saved.parts(), workers)
                : new FamilyModel(new FamilyState(family, saved.parts().getFirst()), workers);
    }

    /**
     * Saves what predictions need, and the attributes. The file is replaced at once or not at all.
     *
     * @throws IllegalArgumentException if the kernel holds a class of the caller's, before anything is written
     */
    void save(Path file) throws IOException;

    /** Writes what {@link #save(Path)} does to a stream, which is flushed and left open. */
    void save(OutputStream out) throws IOException;

    /** Returns this model with a note of the caller's, such as the names of the inputs, which is saved with it. */
    FittedModel withAttribute(String key, String value);

    /** Returns the caller's notes, which cannot be changed. */
    Map<String, String> attributes();

    /** Returns the kernel of the Gaussian process. */
    Kernel kernel();

    /** Returns the noise, as the law of an observation defines it. */
    double noise();

    /** Returns the prior mean of the Gaussian process. */
    double mean();

    /** Returns how many inputs a point has. */
    int inputs();

    /** Returns joint draws from the posterior of an observation's mean at the points, one draw to a row. */
    double[][] draw(double[][] points, int count, long seed);

    /** Returns for each point the derivative of the predicted mean by each input. */
    double[][] meanGradients(double[][] points);
}
