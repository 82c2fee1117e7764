/**
 * Workarounds for faults of Calcite, one class for each. Each names the upstream issue where there
 * is one, and has a case in {@code CalciteFaultsTest} that fails once Calcite mends the fault.
 */
@NullMarked
package org.joinsample.internal.compat;

import org.jspecify.annotations.NullMarked;
