package org.joinsample.examples.spark;

import java.io.File;
import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalog.Table;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.joinsample.translate.Dialect;
import org.joinsample.translate.SampleTranslator;

/** Samples a join of Parquet tables on Spark, with the schemas from Spark's catalog. */
public final class SampleOnSpark {
  private static final String EXTENSION = ".parquet";

  private SampleOnSpark() {}

  /** Takes a query, and then Parquet files or folders, each a table of that name. */
  public static void main(String[] arguments) throws IOException, SQLException {
    if (arguments.length < 2) {
      System.err.println("Usage: SampleOnSpark QUERY TABLE.parquet...");
      System.exit(2);
    }
    try (SparkSession spark = SparkSession.builder().appName("joinsample").getOrCreate()) {
      for (String path : List.of(arguments).subList(1, arguments.length)) {
        String name = new File(path).getName().replace(EXTENSION, "");
        spark.read().parquet(path).createOrReplaceTempView(quote(name));
      }
      Map<String, RelProtoDataType> tables = new HashMap<>();
      for (Table table : spark.catalog().listTables().collectAsList()) {
        StructType schema = spark.table(quote(table.name())).schema();
        tables.put(table.name(), types -> rowType(schema, types));
      }
      spark.sql(SampleTranslator.translate(arguments[0], Dialect.SPARK, tables).sql()).show();
    }
  }

  private static String quote(String name) {
    return "`" + name.replace("`", "``") + "`";
  }

  private static RelDataType rowType(StructType schema, RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    for (StructField field : schema.fields()) {
      row.add(field.name(), type(field.dataType(), types)).nullable(field.nullable());
    }
    return row.build();
  }

  /** A column of type ANY can be selected, though not computed with. */
  private static RelDataType type(DataType type, RelDataTypeFactory types) {
    if (type instanceof DecimalType decimal) {
      return types.createSqlType(SqlTypeName.DECIMAL, decimal.precision(), decimal.scale());
    }
    return types.createSqlType(
        switch (type.typeName()) {
          case "boolean" -> SqlTypeName.BOOLEAN;
          case "byte" -> SqlTypeName.TINYINT;
          case "short" -> SqlTypeName.SMALLINT;
          case "integer" -> SqlTypeName.INTEGER;
          case "long" -> SqlTypeName.BIGINT;
          case "float" -> SqlTypeName.REAL;
          case "double" -> SqlTypeName.DOUBLE;
          case "string" -> SqlTypeName.VARCHAR;
          case "binary" -> SqlTypeName.VARBINARY;
          case "date" -> SqlTypeName.DATE;
          case "timestamp", "timestamp_ntz" -> SqlTypeName.TIMESTAMP;
          default -> SqlTypeName.ANY;
        });
  }
}
