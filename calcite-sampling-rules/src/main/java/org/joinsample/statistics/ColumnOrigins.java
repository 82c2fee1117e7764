package org.joinsample.statistics;

import java.util.List;

/**
 * Says that a relation has exactly the rows of a table with statistics, in the table's order.
 *
 * @param columns for each field, the table's column, or -1 if the field is computed
 */
public record ColumnOrigins(TableStatistics table, List<Integer> columns) {}
