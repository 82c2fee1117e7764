package org.joinsample.benchmarks;

import org.joinsample.SampleMethod;

/** The TPC-H joins that are timed. Each selects four columns. */
enum TpchJoin {
  ORDERS(
      "lineitem, orders",
      "l.l_orderkey, l.l_extendedprice, o.o_orderdate, o.o_totalprice",
      "lineitem l JOIN orders o ON l.l_orderkey = o.o_orderkey"),
  CUSTOMER(
      "lineitem, orders, customer",
      "l.l_orderkey, l.l_extendedprice, o.o_orderdate, c.c_name",
      "lineitem l JOIN orders o ON l.l_orderkey = o.o_orderkey JOIN customer c ON o.o_custkey = c.c_custkey"),
  NATION(
      "customer, supplier on nation",
      "c.c_name, c.c_acctbal, s.s_name, s.s_acctbal",
      "customer c JOIN supplier s ON c.c_nationkey = s.s_nationkey"),
  PART(
      "lineitem with itself on part",
      "a.l_orderkey, a.l_extendedprice, b.l_orderkey, b.l_extendedprice",
      "lineitem a JOIN lineitem b ON a.l_partkey = b.l_partkey"),
  SUPPLIER(
      "lineitem with itself on supplier",
      "a.l_orderkey, a.l_extendedprice, b.l_orderkey, b.l_extendedprice",
      "lineitem a JOIN lineitem b ON a.l_suppkey = b.l_suppkey");

  static final int SAMPLE_ROWS = 10_000;

  final String title;
  final String columns;
  final String from;

  TpchJoin(String title, String columns, String from) {
    this.title = title;
    this.columns = columns;
    this.from = from;
  }

  String unsampled() {
    return "SELECT " + columns + " FROM " + from;
  }

  String sampled(SampleMethod method) {
    return unsampled() + " TABLESAMPLE JOIN " + method + " " + SAMPLE_ROWS + " REPEATABLE (%d)";
  }
}
