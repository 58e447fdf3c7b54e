package io.twolane.lake.spark.internals;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import org.apache.spark.sql.types.DataType;
import scala.Product;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Lists every operator and expression of a plan. It follows all fields of each node, since Spark's own traversals pass
 * over some, such as the bodies of a WITH clause and named windows.
 */
final class PlanNodes {
    private PlanNodes() {}

    /** Leaves out what is inside the views that stand for tables, which no user wrote. */
    static List<TreeNode<?>> of(TreeNode<?> plan) {
        List<TreeNode<?>> nodes = new ArrayList<>();
        Deque<Object> pending = new ArrayDeque<>(List.of(plan));
        while (!pending.isEmpty()) {
            Object value = pending.remove();
            if (value instanceof TreeNode<?> node) {
                nodes.add(node);
            }
            if (value instanceof scala.collection.Iterable<?> items) {
                addAll(items.iterator(), pending);
            } else if (value instanceof Product fields && !isOpaque(value)) {
                addAll(fields.productIterator(), pending);
            }
        }
        return nodes;
    }

    private static boolean isOpaque(Object value) {
        return value instanceof View
                || value instanceof Literal
                || value instanceof LocalRelation
                || value instanceof DataType;
    }

    private static void addAll(scala.collection.Iterator<?> values, Deque<Object> pending) {
        CollectionConverters.asJava(values).forEachRemaining(value -> {
            if (value != null) {
                pending.add(value);
            }
        });
    }
}
