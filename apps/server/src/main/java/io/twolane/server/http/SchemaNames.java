package io.twolane.server.http;

import com.fasterxml.classmate.ResolvedType;
import java.util.stream.Collectors;

/** The names of schemas, which generated clients give to their classes. */
final class SchemaNames {
    private SchemaNames() {}

    /** {@code AlertRoutes.Page} is {@code AlertPage}, and {@code Rows<Incident>} is {@code IncidentRows}. */
    static String of(ResolvedType type) {
        return type.getTypeParameters().stream().map(SchemaNames::of).collect(Collectors.joining())
                + of(type.getErasedType());
    }

    private static String of(Class<?> type) {
        Class<?> outer = type.getEnclosingClass();
        String subject = outer == null ? "" : of(outer).replaceFirst("(Routes?|Store|Response)$", "");
        String name = type.getSimpleName().replaceFirst("^Of(?=[A-Z])", "");
        return name.startsWith(subject) || subject.equals(name + "s") ? name : subject + name;
    }
}
