package dev.sprig.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sprig.host.Async;
import dev.sprig.host.text.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;

/** GitHub's API on a socket, for the real gh. */
public final class FakeForge implements AutoCloseable {
    /** A request that gh made. */
    public record Request(String path, JsonNode body) {}

    private final ServerSocketChannel server;
    private final List<Request> requests = new CopyOnWriteArrayList<>();
    private final Map<String, String> answers = new ConcurrentHashMap<>();
    private final Map<String, String> pulls = new ConcurrentHashMap<>();
    private volatile boolean limited;

    /** Also logs gh in to it. */
    public FakeForge(Path home) throws IOException {
        Path socket = home.resolve("forge.sock");
        server = ServerSocketChannel.open(StandardProtocolFamily.UNIX).bind(UnixDomainSocketAddress.of(socket));
        TestFiles.write(home.resolve(".config/gh/config.yml"), "version: \"1\"\nhttp_unix_socket: " + socket + "\n");
        TestFiles.write(home.resolve(".config/gh/hosts.yml"), "github.com:\n    oauth_token: dummy\n    user: acme\n");
        Async.start(() -> {
            while (true) {
                try (SocketChannel client = server.accept()) {
                    serve(client);
                }
            }
        });
    }

    /** Single quotes in the JSON stand for double ones. */
    public void answer(String path, String json) {
        answers.put("/repos/acme/shop" + path, json.replace('\'', '"'));
    }

    public void pull(String branch, int number, String state, String head, String owner) {
        pulls.put(
                branch,
                ("{'number':" + number + ",'url':'https://github.com/acme/shop/pull/" + number + "','state':'" + state
                                + "','headRefOid':'" + head + "','baseRefName':'main','headRepositoryOwner':{'login':'"
                                + owner
                                + "'},'commits':{'nodes':[{'commit':{'statusCheckRollup':{'state':'FAILURE'}}}]}}")
                        .replace('\'', '"'));
    }

    public void useUpRateLimit() {
        limited = true;
    }

    public List<Request> requests() {
        return List.copyOf(requests);
    }

    private void serve(SocketChannel client) throws IOException {
        BufferedReader in = new BufferedReader(new InputStreamReader(Channels.newInputStream(client), ISO_8859_1));
        String path = in.readLine().split(" ")[1];
        int length = 0;
        boolean chunked = false;
        for (String line = in.readLine(); !line.isEmpty(); line = in.readLine()) {
            length = line.startsWith("Content-Length: ") ? Integer.parseInt(line.substring(16)) : length;
            chunked |= line.contains("chunked");
        }
        StringBuilder body = new StringBuilder();
        do {
            length = chunked ? Integer.parseInt(in.readLine(), 16) : length;
            for (int i = 0; i < length; i++) {
                body.append((char) in.read());
            }
        } while (chunked && in.readLine() != null && length > 0);
        Request request =
                new Request(path, Json.parse(new String(body.toString().getBytes(ISO_8859_1), UTF_8)));
        requests.add(request);
        String answer =
                path.equals("/graphql") ? graphql(request.body().path("query").asText()) : answers.get(path);
        byte[] bytes = (limited
                        ? "{\"message\":\"API rate limit exceeded\"}"
                        : requireNonNullElse(answer, "{\"message\":\"Not Found\"}"))
                .getBytes(UTF_8);
        OutputStream out = Channels.newOutputStream(client);
        out.write(("HTTP/1.1 " + (limited ? 403 : answer == null ? 404 : 200)
                        + " X\r\nContent-Type: application/json\r\nConnection: close\r\nContent-Length: " + bytes.length
                        + "\r\n\r\n")
                .getBytes(UTF_8));
        out.write(bytes);
    }

    private String graphql(String query) {
        if (query.contains("isArchived")) {
            return "{\"data\":{"
                    + String.join(
                            ",",
                            Pattern.compile("(r\\d+): repository\\(.*?name: \"(.*?)\"")
                                    .matcher(query)
                                    .results()
                                    .map(match -> "\"" + match.group(1) + "\":{\"isArchived\":"
                                            + match.group(2).equals("archived") + "}")
                                    .toList())
                    + "}}";
        }
        return "{\"data\":{\"repository\":{"
                + String.join(
                        ",",
                        Pattern.compile("(\\w+): pullRequests\\(headRefName: \"(.*?)\"")
                                .matcher(query)
                                .results()
                                .map(match -> "\"" + match.group(1) + "\":{\"nodes\":["
                                        + pulls.getOrDefault(match.group(2), "") + "]}")
                                .toList())
                + "}}}";
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
