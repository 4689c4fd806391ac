package org.covsketch.spark;

import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.attribute.Attribute;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.covsketch.InvalidInputException;
import org.jspecify.annotations.Nullable;
import scala.Option;
import scala.collection.Seq;

/** Checks and reads the caller's columns. Every error names the column. */
final class FrameColumns {
    private FrameColumns() {}

    static void requireFeatures(StructType schema, String name) {
        DataType type = field(schema, name).dataType();
        Require.that(
                type.equals(SQLDataTypes.VectorType())
                        || (type instanceof ArrayType array && array.elementType() instanceof NumericType),
                "column '%s' must hold vectors or arrays of numbers, but holds %s",
                name,
                type.simpleString());
    }

    /** Checks the columns of labels and of any weights. */
    static void requireLabels(StructType schema, GaussianProcessParams params) {
        requireNumbers(schema, params.getLabelCol());
        if (!weightName(params).isEmpty()) {
            requireNumbers(schema, weightName(params));
        }
    }

    /** Returns the name of the column of weights, which is empty if there is none. */
    static String weightName(GaussianProcessParams params) {
        return params.isDefined(params.weightCol()) ? params.getWeightCol() : "";
    }

    static Column weights(GaussianProcessParams params) {
        return weightName(params).isEmpty() ? functions.lit(1.0) : named(weightName(params));
    }

    private static void requireNumbers(StructType schema, String name) {
        DataType type = field(schema, name).dataType();
        Require.that(
                type instanceof NumericType, "column '%s' must hold numbers, but holds %s", name, type.simpleString());
    }

    /** Returns the schema with a column of doubles for each name that is not empty. */
    static StructType append(StructType schema, String... names) {
        StructType longer = schema;
        for (String name : names) {
            if (!name.isEmpty()) {
                Require.that(longer.getFieldIndex(name).isEmpty(), "column '%s' exists already", name);
                longer = longer.add(name, DataTypes.DoubleType, false);
            }
        }
        return longer;
    }

    /** Restores the metadata that mapping over rows drops. It goes by position, because names may repeat. */
    static Dataset<Row> withMetadata(Dataset<Row> data, StructType schema) {
        StructField[] fields = schema.fields();
        String[] places = new String[fields.length];
        Column[] columns = new Column[fields.length];
        Arrays.setAll(places, i -> "c" + i);
        Arrays.setAll(columns, i -> named(places[i]).as(fields[i].name(), fields[i].metadata()));
        return data.toDF(places).select(columns);
    }

    /** Returns the column of exactly this name, dots and all. */
    static Column named(String name) {
        return functions.col('`' + name.replace("`", "``") + '`');
    }

    /** Returns the names that a {@code VectorAssembler} left on the inputs, or none unless all have their own. */
    static List<String> inputNames(StructType schema, String name) {
        StructField field = field(schema, name);
        if (!field.dataType().equals(SQLDataTypes.VectorType())) {
            return List.of();
        }
        Option<Attribute[]> attributes = AttributeGroup.fromStructField(field).attributes();
        if (attributes.isEmpty()) {
            return List.of();
        }
        List<String> names = Arrays.stream(attributes.get())
                .map(Attribute::name)
                .filter(Option::isDefined)
                .map(Option::get)
                .distinct()
                .toList();
        return names.size() == attributes.get().length ? names : List.of();
    }

    /** Returns a cell of features, which must not be changed. */
    static double[] features(@Nullable Object cell, String column) {
        if (cell instanceof Vector vector) {
            double[] values = vector.toArray();
            for (double value : values) {
                finite(value, column);
            }
            return values;
        }
        Seq<?> items = (Seq<?>) present(cell, column);
        double[] values = new double[items.length()];
        Arrays.setAll(values, i -> number(items.apply(i), column));
        return values;
    }

    /** Returns a cell of features that must have a given length. */
    static double[] features(@Nullable Object cell, String column, int inputs) {
        double[] values = features(cell, column);
        if (values.length != inputs) {
            throw new InvalidInputException("column '" + column + "' has a row of " + values.length
                    + " features, but other rows or the model have " + inputs);
        }
        return values;
    }

    /** Returns the inputs, the label and the weight in one array, from a row of three cells with these names. */
    static double[] row(Row cells, List<String> names, int inputs) {
        double[] row = Arrays.copyOf(features(cells.get(0), names.get(0), inputs), inputs + 2);
        row[inputs] = number(cells.get(1), names.get(1));
        row[inputs + 1] = weight(cells.get(2), names.get(2));
        return row;
    }

    /** Returns a column of doubles that reads each cell of another through a check. */
    static Column checked(Column cells, String name, UDF2<Object, String, Double> check) {
        return functions.udf(check, DataTypes.DoubleType).apply(cells, functions.lit(name));
    }

    static double weight(@Nullable Object cell, String column) {
        double weight = number(cell, column);
        Require.that(weight >= 0, "column '%s' holds %s, but a weight cannot be negative", column, weight);
        return weight;
    }

    static double number(@Nullable Object cell, String column) {
        return finite(((Number) present(cell, column)).doubleValue(), column);
    }

    private static Object present(@Nullable Object cell, String column) {
        if (cell == null) {
            throw refusal(column, "null");
        }
        return cell;
    }

    private static double finite(double value, String column) {
        if (!Double.isFinite(value)) {
            throw refusal(column, Double.toString(value));
        }
        return value;
    }

    private static InvalidInputException refusal(String column, String value) {
        return new InvalidInputException("column '" + column + "' holds " + value + "; drop or fill such rows first");
    }

    private static StructField field(StructType schema, String name) {
        Require.that(
                schema.getFieldIndex(name).isDefined(),
                "column '%s' is not among %s",
                name,
                Arrays.toString(schema.fieldNames()));
        return schema.apply(name);
    }
}
