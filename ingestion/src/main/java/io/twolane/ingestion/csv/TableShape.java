package io.twolane.ingestion.csv;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Picks a header by looks alone: the line of words at the top of the longest run of rows of one width. */
final class TableShape {
    private TableShape() {}

    private record Table(List<Header> lines, int width, long rows) {
        static Table of(List<Header> lines) {
            Map<Integer, Long> widths = lines.stream()
                    .collect(Collectors.groupingBy(line -> line.names().size(), TreeMap::new, Collectors.counting()));
            Map.Entry<Integer, Long> usual = widths.entrySet().stream()
                    .max(Comparator.<Map.Entry<Integer, Long>>comparingLong(width -> width.getValue() * width.getKey())
                            .thenComparing(Map.Entry::getKey))
                    .orElseThrow();
            return new Table(lines, usual.getKey(), usual.getValue());
        }

        /** Of the lines of words above the first row with figures, the first that names the most columns. */
        Header header() {
            Header best = null;
            for (Header line : lines) {
                boolean wide = line.names().size() >= width && 2 * line.named().size() > usualFilled();
                if (isWords(line) && wide) {
                    best = best == null || line.named().size() > best.named().size() ? line : best;
                } else if (wide && best != null) {
                    break;
                }
            }
            return best != null
                    ? best
                    : lines.stream()
                            .filter(line -> line.names().size() >= width)
                            .findFirst()
                            .orElseThrow();
        }

        /** Decimal commas give rows of one width too, but no header of that width. */
        long weight() {
            return width < 2 ? 0 : rows * (isWords(header()) ? 2 : 1);
        }

        private int usualFilled() {
            return lines.get(lines.size() / 2).named().size();
        }
    }

    static Optional<Header> header(List<Header> lines) {
        return lines.stream()
                .map(Header::separator)
                .distinct()
                .map(separator -> Table.of(lines.stream()
                        .filter(line -> line.separator() == separator)
                        .toList()))
                .max(Comparator.comparingLong(Table::weight).thenComparingInt(Table::width))
                .map(Table::header);
    }

    /** A header may name some columns by number, such as years or sensors, but then not its first. */
    private static boolean isWords(Header line) {
        List<String> names = line.named();
        return !names.isEmpty()
                && !isFigure(names.get(0))
                && names.stream()
                        .noneMatch(name -> isFigure(name) && !name.chars().allMatch(Character::isDigit))
                && (line.line() == 1 || names.stream().noneMatch(TableShape::isFigure));
    }

    private static boolean isFigure(String cell) {
        return cell.chars().anyMatch(Character::isDigit)
                && cell.chars().noneMatch(c -> Character.isLetter(c) && c != 'T' && c != 'Z');
    }
}
