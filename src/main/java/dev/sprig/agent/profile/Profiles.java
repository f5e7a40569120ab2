package dev.sprig.agent.profile;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sprig.config.Config;
import dev.sprig.config.Schema;
import dev.sprig.config.Setting;
import dev.sprig.config.TomlFile;
import dev.sprig.config.TomlLocation;
import dev.sprig.host.Host;
import dev.sprig.host.error.SprigException;
import dev.sprig.host.template.Assets;
import dev.sprig.host.text.Json;
import dev.sprig.host.text.Wording;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The agents that a project can use. */
public record Profiles(Host host, Config config) {
    public static final String UNKNOWN = "no-agent";

    /** In the order of preference. */
    public List<Profile> all() {
        return names().stream()
                .map(this::get)
                .sorted(Comparator.comparingInt(Profile::rank))
                .toList();
    }

    /** The one that was asked for, else the configured one, else the first that is installed, else the shell. */
    public Profile choose(@Nullable String asked) {
        Optional<String> name = Optional.ofNullable(asked).or(() -> config.text("agent"));
        if (name.isPresent()) {
            return get(name.get());
        }
        return all().stream()
                .filter(profile -> profile.program(host, false).isPresent())
                .findFirst()
                .orElseGet(() -> get(Profile.SHELL));
    }

    private Set<String> names() {
        Set<String> names = new Assets(host.env()).names("agents");
        config.under("agents").forEach(setting -> names.add(setting.path().get(1)));
        return names;
    }

    public Profile get(String name) {
        Assets assets = new Assets(host.env());
        String asset = "agents/" + name + ".toml";
        Optional<String> text = name.contains("/") ? Optional.empty() : assets.find(asset);
        List<Setting> settings = config.under("agents", name);
        if (text.isEmpty() && settings.isEmpty()) {
            throw SprigException.usage(
                    UNKNOWN,
                    "there is no agent '" + name + "'",
                    Wording.likely(name, names())
                                    .map(meant -> "Did you mean " + meant + "? ")
                                    .orElse("") + "`sprig agents` lists them.");
        }
        ObjectNode keys = Json.object();
        if (text.isPresent()) {
            TomlFile file = new TomlFile(assets.origin(asset), text.get());
            Schema.AGENT.check(file.root(), new TomlLocation(file));
            keys.setAll((ObjectNode) file.root());
        }
        for (Setting setting : settings) {
            ObjectNode table =
                    setting.path().size() > 3 ? Json.table(keys, setting.path().get(2)) : keys;
            table.set(setting.name(), setting.value());
        }
        return new Profile(name, keys, settings);
    }
}
