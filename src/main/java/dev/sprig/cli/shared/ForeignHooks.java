package dev.sprig.cli.shared;

import dev.sprig.config.Event;
import dev.sprig.hook.install.Shims;
import dev.sprig.task.OpenProject;

/** Git hooks that sprig may not change. */
public final class ForeignHooks {
    private ForeignHooks() {}

    /** Names those that leave jobs or adoption off. */
    public static void warn(OpenProject opened) {
        Shims shims = new Shims(opened.project());
        shims.states(opened.project().home()).forEach((event, state) -> {
            if (state == Shims.State.FOREIGN
                    && (!opened.config().jobs(event).isEmpty()
                            || event == Event.POST_CHECKOUT
                            || event == Event.PRE_COMMIT)) {
                String why = shims.isShared() ? " serves other repositories too" : " is tracked";
                opened.host()
                        .reporter()
                        .warn(shims.folder().resolve(event.key()) + why
                                + ", so sprig leaves it alone. To run sprig's jobs, add: " + Shims.callLine(event));
            }
        });
    }
}
