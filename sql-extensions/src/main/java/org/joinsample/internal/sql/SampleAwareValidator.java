package org.joinsample.internal.sql;

import org.apache.calcite.sql.validate.SqlValidator;

/** Marks a validator that knows the clause. Any other is made to fail on it. */
public interface SampleAwareValidator extends SqlValidator {}
