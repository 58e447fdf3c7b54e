package io.twolane.config;

import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads YAML into {@link YamlNode}s. No tag builds an object, and scalars stay text until a reader types them. */
public final class Yaml {
    public static final int MAX_BYTES = 1 << 20;
    private static final int MAX_NODES = 200_000;
    private static final int MAX_DEPTH = 50;

    private final String file;
    private int nodes;

    private Yaml(String file) {
        this.file = file;
    }

    /** Parses the text; {@code file} is the name that errors give. */
    public static YamlNode parse(String file, String text) {
        LoaderOptions options = new LoaderOptions();
        options.setMergeOnCompose(true);
        options.setMaxAliasesForCollections(MAX_NODES);
        try {
            Node root = new org.yaml.snakeyaml.Yaml(options).compose(new StringReader(text));
            Place top = new Place(file, 1);
            return root == null ? YamlNode.absent(top, "") : new Yaml(file).convert(root, top, "", 0);
        } catch (MarkedYAMLException e) {
            int line = e.getProblemMark() == null ? 0 : e.getProblemMark().getLine() + 1;
            throw new Place(file, line).error("not valid YAML: " + e.getProblem());
        } catch (YAMLException e) {
            throw new Place(file, 0).error("not valid YAML: " + e.getMessage());
        }
    }

    /** Reads a file's text as editors save it: UTF-8, or UTF-16 with a byte-order mark. */
    public static String read(Path path, String file) {
        Place place = new Place(file, 0);
        try {
            if (Files.size(path) > MAX_BYTES) {
                throw place.error("the file is larger than 1 MB");
            }
            return decode(Files.readAllBytes(path), file);
        } catch (NoSuchFileException e) {
            throw place.error("there is no such file");
        } catch (IOException e) {
            throw place.error("the file cannot be read: " + e);
        }
    }

    /** As {@link #read}, for a file's bytes. */
    public static String decode(byte[] bytes, String file) {
        Place place = new Place(file, 0);
        boolean wide = bytes.length > 1 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        Charset charset = wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8;
        try {
            String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            if (text.indexOf('\0') >= 0) {
                throw place.error("the file is not text; save it as UTF-8");
            }
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw place.error("the file is not UTF-8; save it as UTF-8");
        }
    }

    private YamlNode convert(Node node, Place place, String key, int depth) {
        if (++nodes > MAX_NODES || depth > MAX_DEPTH) {
            throw place.error("the document is too large or too deep once its aliases are expanded");
        }
        if (node instanceof MappingNode mapping) {
            Map<String, YamlNode> entries = new LinkedHashMap<>();
            for (NodeTuple tuple : mapping.getValue()) {
                Place at = placeOf(tuple.getKeyNode());
                if (!(tuple.getKeyNode() instanceof ScalarNode name)) {
                    throw at.error("a key must be plain text");
                }
                YamlNode value = convert(tuple.getValueNode(), at, name.getValue(), depth + 1);
                if (entries.put(name.getValue(), value) != null) {
                    throw at.error("'" + name.getValue() + "' is given twice");
                }
            }
            return YamlNode.map(place, key, entries);
        }
        if (node instanceof SequenceNode sequence) {
            List<YamlNode> items = new ArrayList<>();
            for (Node item : sequence.getValue()) {
                items.add(convert(item, placeOf(item), key, depth + 1));
            }
            return YamlNode.list(place, key, items);
        }
        ScalarNode scalar = (ScalarNode) node;
        return Tag.NULL.equals(scalar.getTag())
                ? YamlNode.absent(place, key)
                : YamlNode.scalar(place, key, scalar.getValue(), scalar.isPlain());
    }

    private Place placeOf(Node node) {
        return new Place(file, node.getStartMark().getLine() + 1);
    }
}
