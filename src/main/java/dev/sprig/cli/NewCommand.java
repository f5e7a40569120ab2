package dev.sprig.cli;

import dev.sprig.provision.Editor;
import dev.sprig.task.Creation;
import dev.sprig.task.Task;
import java.util.Optional;

final class NewCommand extends Command {
    private final Argument name = syntax.required("NAME", "A name, a branch or a sentence.");
    private final CreationOptions options = CreationOptions.addTo(syntax);
    private final Argument open = syntax.flag("--open", "Open it in the editor.");

    @Override
    Result run(Call call) {
        Optional<Editor> editor =
                open.isSet() ? Optional.of(OpenCommand.editor(call, Optional.empty())) : Optional.empty();
        Creation creation = options.creation(call, name.required());
        return call.perform(creation.plan(), () -> {
            Task task = creation.task();
            int status = editor.map(
                            chosen -> OpenCommand.open(call, chosen, task).status())
                    .orElse(0);
            return new Result(TaskJson.of(call.tasks(), task), task.path().toString(), status);
        });
    }
}
