package io.twolane.lake.spark.internals;

import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.analysis.ExpressionWithUnresolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.PlanWithUnresolvedIdentifier;
import org.apache.spark.sql.catalyst.analysis.UnresolvedFunction;
import org.apache.spark.sql.catalyst.analysis.UnresolvedGenerator;
import org.apache.spark.sql.catalyst.analysis.UnresolvedRelation;
import org.apache.spark.sql.catalyst.analysis.UnresolvedTableValuedFunction;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.plans.logical.Command;
import org.apache.spark.sql.catalyst.plans.logical.UnresolvedHint;
import org.apache.spark.sql.catalyst.plans.logical.UnresolvedWith;
import org.apache.spark.sql.catalyst.trees.TreeNode;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;

/** Tells what a plan holds in terms that do not depend on Spark's classes. */
final class PlanParts {
    private PlanParts() {}

    static List<PlanPart> of(TreeNode<?> plan) {
        List<PlanPart> parts = new ArrayList<>();
        for (TreeNode<?> node : PlanNodes.of(plan)) {
            parts.add(shape(node));
            parts.addAll(names(node));
        }
        return parts;
    }

    private static PlanPart shape(TreeNode<?> node) {
        if (node instanceof UnresolvedHint) {
            return new PlanPart.Hint();
        }
        if (node instanceof PlanWithUnresolvedIdentifier || node instanceof ExpressionWithUnresolvedIdentifier) {
            return new PlanPart.ComputedName();
        }
        if (node instanceof Expression expression) {
            return new PlanPart.Expression(expression.getClass().getName(), expression.prettyName());
        }
        return new PlanPart.Operator(
                node.getClass().getSimpleName(), node.children().isEmpty(), node instanceof Command);
    }

    private static List<PlanPart> names(TreeNode<?> node) {
        if (node instanceof UnresolvedFunction call && !call.isInternal()) {
            return List.of(new PlanPart.FunctionCall(dotted(call.nameParts())));
        }
        if (node instanceof UnresolvedGenerator call) {
            return List.of(new PlanPart.FunctionCall(call.name().unquotedString()));
        }
        if (node instanceof UnresolvedTableValuedFunction call) {
            return List.of(new PlanPart.TableFunctionCall(dotted(call.name())));
        }
        if (node instanceof UnresolvedRelation table) {
            return List.of(new PlanPart.TableRead(
                    CollectionConverters.asJava(table.multipartIdentifier()),
                    table.options().isEmpty() && !table.isStreaming()));
        }
        if (node instanceof UnresolvedWith with) {
            return CollectionConverters.asJava(with.cteRelations()).stream()
                    .<PlanPart>map(defined -> new PlanPart.TableDefinition(defined._1()))
                    .toList();
        }
        return List.of();
    }

    private static String dotted(Seq<String> parts) {
        return String.join(".", CollectionConverters.asJava(parts));
    }
}
