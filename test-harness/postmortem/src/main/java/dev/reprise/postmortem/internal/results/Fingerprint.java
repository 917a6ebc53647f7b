package dev.reprise.postmortem.internal.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.reprise.injection.internal.campaign.Provenance;
import dev.reprise.injection.internal.campaign.UserCode;
import dev.reprise.injection.internal.model.Setup;
import dev.reprise.internal.journal.RunHeader;
import dev.reprise.internal.state.commissioning.CommissionedLaw;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;

/** Takes the provenance of a campaign that is about to run here. */
public final class Fingerprint {
    private Fingerprint() {}

    public static Provenance of(String classPath, List<Setup> setups, List<Path> journals) throws IOException {
        MessageDigest digest = sha256();
        setups.stream()
                .map(setup -> setup.subject().type())
                .distinct()
                .forEach(law -> digest.update((CommissionedLaw.codeHash(law) + "\n").getBytes(UTF_8)));
        for (Path entry : UserCode.entries(classPath, Path.of(""))) {
            if (Files.isDirectory(entry)) {
                addDirectory(digest, entry);
            } else {
                addJar(digest, entry);
            }
        }
        for (Path journal : journals) {
            addDirectory(digest, journal);
        }
        return new Provenance(
                HexFormat.of().formatHex(digest.digest()),
                RunHeader.THIS_RELEASE,
                RunHeader.thisJvm(),
                RunHeader.thisArchitecture());
    }

    /** Results are left out, or a campaign with {@code --classpath .} would change its own hash. */
    private static void addDirectory(MessageDigest digest, Path directory) throws IOException {
        List<Path> files;
        try (Stream<Path> all = Files.walk(directory, FileVisitOption.FOLLOW_LINKS)) {
            files = all.filter(file -> Files.isRegularFile(file) && !ResultsDirectory.isResult(file))
                    .sorted()
                    .toList();
        }
        for (Path file : files) {
            try (InputStream in = Files.newInputStream(file)) {
                add(digest, directory.relativize(file).toString(), in);
            }
        }
    }

    /** By its entries, since building a jar again changes the dates in it. */
    private static void addJar(MessageDigest digest, Path file) throws IOException {
        try (ZipFile jar = new ZipFile(file.toFile())) {
            for (ZipEntry entry :
                    jar.stream().sorted(Comparator.comparing(ZipEntry::getName)).toList()) {
                try (InputStream in = jar.getInputStream(entry)) {
                    add(digest, entry.getName(), in);
                }
            }
        } catch (ZipException e) {
            throw new IllegalArgumentException("the class path names " + file + ", which is no sound jar", e);
        }
    }

    private static void add(MessageDigest digest, String name, InputStream contents) throws IOException {
        long length = contents.transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), digest));
        digest.update((name + '\0' + length + '\0').getBytes(UTF_8));
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
