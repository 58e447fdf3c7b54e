package io.twolane.cli.home;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.UserDefinedFileAttributeView;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;

/** Carries a file's mode, time and extended attributes through a tar. The S3 server keeps ETags in the last. */
final class FileTraits {
    /** The header in which bsdtar keeps an extended attribute, in Base64. */
    private static final String ATTRIBUTE = "LIBARCHIVE.xattr.user.";

    /** From the highest bit of a mode to the lowest. */
    private static final List<PosixFilePermission> BITS = List.of(PosixFilePermission.values());

    private static final int HIGHEST_BIT = 0400;

    private FileTraits() {}

    static void record(Path path, TarArchiveEntry entry) throws IOException {
        int mode = 0;
        for (PosixFilePermission permission : Files.getPosixFilePermissions(path)) {
            mode |= HIGHEST_BIT >> BITS.indexOf(permission);
        }
        entry.setMode(mode);
        UserDefinedFileAttributeView view = Files.getFileAttributeView(path, UserDefinedFileAttributeView.class);
        for (String name : names(view)) {
            ByteBuffer value = ByteBuffer.allocate(view.size(name));
            view.read(name, value);
            entry.addPaxHeader(ATTRIBUTE + name, Base64.getEncoder().encodeToString(value.array()));
        }
    }

    static void apply(TarArchiveEntry entry, Path path) throws IOException {
        UserDefinedFileAttributeView view = Files.getFileAttributeView(path, UserDefinedFileAttributeView.class);
        for (Map.Entry<String, String> header : entry.getExtraPaxHeaders().entrySet()) {
            if (header.getKey().startsWith(ATTRIBUTE)) {
                view.write(
                        header.getKey().substring(ATTRIBUTE.length()),
                        ByteBuffer.wrap(Base64.getDecoder().decode(header.getValue())));
            }
        }
        Set<PosixFilePermission> permissions = EnumSet.noneOf(PosixFilePermission.class);
        for (int bit = 0; bit < BITS.size(); bit++) {
            if ((entry.getMode() & (HIGHEST_BIT >> bit)) != 0) {
                permissions.add(BITS.get(bit));
            }
        }
        if (entry.isDirectory()) {
            // Its content is still to be written.
            permissions.add(PosixFilePermission.OWNER_WRITE);
        }
        Files.setLastModifiedTime(path, entry.getLastModifiedTime());
        Files.setPosixFilePermissions(path, permissions);
    }

    private static List<String> names(UserDefinedFileAttributeView view) throws IOException {
        try {
            return view.list();
        } catch (FileSystemException unsupported) {
            return List.of();
        }
    }
}
