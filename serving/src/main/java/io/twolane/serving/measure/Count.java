package io.twolane.serving.measure;

import io.twolane.feed.ColumnType;
import io.twolane.serving.copy.CopyRows;
import java.util.List;

record Count(String prefix) implements Aggregate {
    @Override
    public Partial newPartial() {
        return new Partial() {
            private long count;

            @Override
            public void add(Input input) {
                count++;
            }

            @Override
            public void write(CopyRows row) {
                row.value(count);
            }
        };
    }

    @Override
    public List<PartialColumn> columns() {
        return List.of(PartialColumn.additive(prefix + "_count", "bigint"));
    }

    @Override
    public String result() {
        return "CAST(sum(" + prefix + "_count) AS bigint)";
    }

    @Override
    public ColumnType resultType() {
        return ColumnType.LONG;
    }
}
