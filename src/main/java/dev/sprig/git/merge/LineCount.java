package dev.sprig.git.merge;

import dev.sprig.git.Blobs;
import dev.sprig.git.Git;
import dev.sprig.git.Status;
import dev.sprig.host.file.FileTree;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * How much a file changed.
 *
 * @param oldPath differs from {@code path} after a rename
 */
public record LineCount(String path, String oldPath, int added, int removed) {
    private static final List<String> OPTIONS =
            List.of("-z", "--numstat", "--find-renames", "--ignore-submodules=dirty");

    /** For each pair, from its first commit to its second. */
    static List<List<LineCount>> between(Git git, List<Merges.Sides> pairs) {
        if (pairs.isEmpty()) {
            return List.of();
        }
        StringBuilder input = new StringBuilder();
        pairs.forEach(pair -> input.append(pair.theirs() + " " + pair.ours() + "\n"));
        List<List<LineCount>> counts = new ArrayList<>();
        // A process remembers the first parent that it is given for a commit, so trees are compared.
        List<String> trees = git.feed(
                        input.toString().replaceAll("[ \n]", "^{tree}\n"), "cat-file", "--batch-check=%(objectname)")
                .lines();
        StringBuilder treePairs = new StringBuilder();
        for (int i = 0; i < trees.size(); i += 2) {
            treePairs.append(trees.get(i + 1) + " " + trees.get(i) + "\n");
        }
        String output = git.feed(treePairs.toString(), arguments("diff-tree", "--stdin", "-r"))
                .text();
        int position = 0;
        List<String> headers = treePairs.toString().lines().toList();
        for (int i = 0; i < headers.size(); i++) {
            int start = position + headers.get(i).length() + 1;
            position = i + 1 < headers.size() ? output.indexOf(headers.get(i + 1) + "\n", start) : output.length();
            counts.add(parse(output.substring(start, position)));
        }
        return counts;
    }

    public static List<LineCount> between(Git git, String from, String to) {
        return parse(git.run(arguments("diff-tree", "-r", from, to)).text());
    }

    /** From a commit to the files on disk, the untracked ones too. */
    public static List<LineCount> onDisk(Git worktree, String from, Status status) {
        List<LineCount> counts =
                parse(worktree.run(arguments("diff-index", from, "--")).text());
        for (String path : status.untracked()) {
            counts.add(new LineCount(path, path, lines(worktree.dir().resolve(path)), 0));
        }
        return counts;
    }

    private static int lines(Path file) {
        if (!FileTree.isFile(file) || file.toFile().length() > Blobs.MAX_BYTES) {
            return 0;
        }
        try {
            byte[] content = Files.readAllBytes(file);
            int lines = 0;
            for (int i = 0; i < content.length; i++) {
                lines += content[i] == '\n' || i == content.length - 1 ? 1 : 0;
            }
            return Blobs.isBinary(content) ? 0 : lines;
        } catch (IOException goneOrUnreadable) {
            return 0;
        }
    }

    private static String[] arguments(String... words) {
        List<String> args = new ArrayList<>(List.of(words));
        args.addAll(1, OPTIONS);
        return args.toArray(new String[0]);
    }

    private static List<LineCount> parse(String numstat) {
        List<LineCount> counts = new ArrayList<>();
        String[] fields = numstat.isEmpty() ? new String[0] : numstat.split("\0");
        int next = 0;
        while (next < fields.length) {
            String[] parts = fields[next++].split("\t", 3);
            String oldPath = parts[2].isEmpty() ? fields[next++] : parts[2];
            String path = parts[2].isEmpty() ? fields[next++] : parts[2];
            boolean binary = parts[0].equals("-");
            counts.add(new LineCount(
                    path, oldPath, binary ? 0 : Integer.parseInt(parts[0]), binary ? 0 : Integer.parseInt(parts[1])));
        }
        return counts;
    }

    /** Both names of each file. */
    public static Set<String> paths(List<LineCount> counts) {
        Set<String> paths = new TreeSet<>();
        counts.forEach(count -> paths.addAll(List.of(count.path(), count.oldPath())));
        return paths;
    }

    /** The size of a whole change. */
    public record Total(int added, int removed) {
        public static final Total NONE = new Total(0, 0);

        public static Total of(List<LineCount> counts) {
            Total total = NONE;
            for (LineCount count : counts) {
                total = total.plus(new Total(count.added(), count.removed()));
            }
            return total;
        }

        public Total plus(Total other) {
            return new Total(added + other.added, removed + other.removed);
        }
    }
}
