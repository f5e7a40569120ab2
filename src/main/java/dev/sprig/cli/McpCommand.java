package dev.sprig.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.sprig.cli.command.Command;
import dev.sprig.cli.command.Invocation;
import dev.sprig.cli.command.Launcher;
import dev.sprig.cli.command.Result;
import dev.sprig.cli.term.OutputFilter;
import dev.sprig.cli.term.Terminal;
import dev.sprig.host.Host;
import dev.sprig.host.text.Json;
import dev.sprig.mcp.ToolServer;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;

final class McpCommand extends Command {
    @Override
    public Result run(Invocation call) {
        new ToolServer(
                        call.opened(),
                        Cli.version(),
                        result -> OutputFilter.spell(
                                Json.compact(call.terminal().censor().mask(result))),
                        (env, args) -> {
                            ByteArrayOutputStream out = new ByteArrayOutputStream();
                            // With no terminal, nothing can be approved.
                            Terminal terminal = new Terminal(
                                    InputStream.nullInputStream(), out, OutputStream.nullOutputStream(), "", env);
                            Host host = new Host(
                                    env,
                                    call.project().root(),
                                    call.host().clock(),
                                    terminal.messages(),
                                    call.host().cancellation());
                            new Cli(host, terminal, new Launcher(call.launcher().path(), false)).run(args);
                            return Json.parse(out.toString(UTF_8));
                        })
                .serve(call.terminal().in(), call.terminal().out().exact());
        return Result.printed(0);
    }
}
