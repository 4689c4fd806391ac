package org.covsketch.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import scala.jdk.javaapi.CollectionConverters;

/** Cuts a partition into lists of rows, as it is read, so that the work on them is matrix products. */
record RowBatches<T>(Iterator<T> rows, int size) implements Iterator<List<T>> {
    @Override
    public boolean hasNext() {
        return rows.hasNext();
    }

    @Override
    public List<T> next() {
        List<T> batch = new ArrayList<>(size);
        do {
            batch.add(rows.next());
        } while (batch.size() < size && rows.hasNext());
        return batch;
    }

    /** Maps each batch to a list as it is needed, and returns the entries of those lists. */
    <R> Iterator<R> flatMap(Function<List<T>, List<R>> function) {
        return CollectionConverters.asJava(CollectionConverters.asScala(this)
                .flatMap(batch -> CollectionConverters.asScala(function.apply(batch))));
    }
}
