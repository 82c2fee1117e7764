package org.joinsample.internal.metadata;

import java.util.List;
import org.joinsample.statistics.TableStatistics;

/**
 * Says that a relation has exactly the rows of a table with statistics, in the table's order.
 *
 * @param columns for each field, the table's column, or -1 if the field is computed
 */
public record ColumnOrigins(TableStatistics table, List<Integer> columns) {}
