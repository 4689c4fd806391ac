package org.covsketch.distributed;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Map;
import org.covsketch.Options;
import org.covsketch.Residual;
import org.covsketch.gp.file.ModelFile;
import org.covsketch.gp.file.Saved;
import org.covsketch.gp.internal.FeatureMap;
import org.covsketch.gp.internal.LowRankPredictor;
import org.covsketch.gp.internal.ModelState;
import org.covsketch.gp.internal.Predictor;
import org.covsketch.kernel.Kernel;
import org.covsketch.kernel.internal.KernelCovariance;
import org.covsketch.lowrank.LowRank;
import org.covsketch.matrix.Matrix;
import org.covsketch.support.Check;
import org.covsketch.support.Workers;
import org.jspecify.annotations.Nullable;

/** A low-rank model as the bytes of a model file: the one form in which it is sent, saved and exported. */
public final class PortableModel implements Serializable {
    private static final long serialVersionUID = 1;

    private final byte[] file;
    private transient volatile @Nullable ModelState parsed;

    /** Keeps the bytes, and reads them when they are first needed. */
    public PortableModel(byte[] file) {
        this.file = file;
    }

    /** Chooses knots among some points, and returns their model before it has seen a target. */
    public static PortableModel onKnots(NoisyKernel law, Matrix points, Options options) {
        LowRank found = LowRank.find(new KernelCovariance(law.kernel(), points), options, Workers.common());
        return unconditioned(law, FeatureMap.of(law.kernel(), points, found.factor()));
    }

    static PortableModel unconditioned(NoisyKernel law, FeatureMap map) {
        int rank = map.lower().rows();
        var predictor = new LowRankPredictor(
                map, Matrix.identity(rank), Matrix.zeros(rank, 1), LowRankPredictor.Remainder.CORRELATED);
        return of(new ModelState(
                law.kernel(), law.noise(), law.mean(), map.anchors().columns(), predictor, Map.of()));
    }

    /** Returns the model with the same features, conditioned on the summarised rows. */
    public PortableModel conditioned(RowSummary.Root root, Map<String, String> attributes) {
        var predictor = new LowRankPredictor(
                map(), root.fit().core(), root.fit().weights(), LowRankPredictor.Remainder.CORRELATED);
        return of(new ModelState(kernel(), noise(), mean(), state().inputs(), predictor, attributes));
    }

    /** Returns the points' columns of Uᵀ, on the calling thread. */
    public Matrix features(Matrix points) {
        return map().of(points, Workers.SERIAL);
    }

    /** Returns a column of means less {@link #mean}, and one of variances without noise, on the calling thread. */
    public Matrix predict(Matrix points) {
        return state().predictor().predict(points);
    }

    /** Returns the bytes, not a copy. */
    public byte[] file() {
        return file;
    }

    public void save(Path path) throws IOException {
        ModelFile.write(Saved.of(state()), path, Workers.SERIAL);
    }

    /** Writes the model with another predictor. */
    void save(Predictor predictor, Path path) throws IOException {
        ModelFile.write(
                Saved.of(new ModelState(kernel(), noise(), mean(), state().inputs(), predictor, attributes())),
                path,
                Workers.SERIAL);
    }

    public NoisyKernel law() {
        return new NoisyKernel(kernel(), noise(), mean(), Residual.AUTO);
    }

    public Kernel kernel() {
        return state().kernel();
    }

    public double noise() {
        return state().noise();
    }

    public double mean() {
        return state().mean();
    }

    public Map<String, String> attributes() {
        return state().attributes();
    }

    public int rank() {
        return map().lower().rows();
    }

    /** Returns the knots, or after a sketch all the training points. They must not be changed. */
    public Matrix anchors() {
        return map().anchors();
    }

    private static PortableModel of(ModelState state) {
        var bytes = new ByteArrayOutputStream();
        try {
            ModelFile.write(Saved.of(state), bytes, Workers.SERIAL);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new PortableModel(bytes.toByteArray());
    }

    LowRankPredictor lowRank() {
        return (LowRankPredictor) state().predictor();
    }

    private FeatureMap map() {
        return lowRank().map();
    }

    private ModelState state() {
        ModelState state = parsed;
        if (state == null) {
            Saved saved = ModelFile.read(MemorySegment.ofArray(file), Workers.SERIAL);
            state = saved.parts().getFirst();
            Check.that(
                    saved.family() == null
                            && saved.parts().size() == 1
                            && state.predictor() instanceof LowRankPredictor,
                    "the model file was not fitted on Spark");
            parsed = state;
        }
        return state;
    }
}
