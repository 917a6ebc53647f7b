package dev.reprise.cli.campaign;

import dev.reprise.injection.internal.campaign.CampaignSpec;
import dev.reprise.injection.internal.campaign.Key;
import dev.reprise.internal.base.text.Names;
import dev.reprise.internal.base.text.Setting;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** A flag for each key of a campaign file. */
final class CampaignFlags implements CommandLine.IModelTransformer {
    private static final Pattern TRUTH_VALUES = Pattern.compile("(?i)(true|false|yes|no|on|off)(,.*)?");

    @Override
    public CommandSpec transform(CommandSpec spec) {
        for (Key key : Key.values()) {
            OptionSpec.Builder flag =
                    flag(Names.of(key), key.help + (key.usual.isEmpty() ? "." : " (default: " + key.usual + ")."));
            spec.addOption((key.usual.equals("false") ? trueAlone(flag) : flag).build());
        }
        CampaignSpec.OTHER_KEYS.forEach(
                (name, help) -> spec.addOption(flag(name, help).build()));
        return spec;
    }

    /** The flags that were given, by their keys. */
    static Map<String, Setting> given(ParseResult parsed) {
        Map<String, Setting> flags = new HashMap<>();
        for (OptionSpec option : parsed.matchedOptions()) {
            String name = option.longestName().substring(2);
            if (option.getValue() instanceof String text) {
                List<Setting> items = Arrays.stream(text.split(",", -1))
                        .map(item -> Setting.of("", "--" + name, item))
                        .toList();
                boolean sweep = items.size() > 1 && !CampaignSpec.OTHER_KEYS.containsKey(name);
                flags.put(
                        name,
                        sweep ? new Setting("", "--" + name, "", items, Map.of()) : Setting.of("", "--" + name, text));
            }
        }
        return flags;
    }

    /** It takes the next argument only if that is a truth value or a sweep of them, since it may be the campaign's file. */
    private static OptionSpec.Builder trueAlone(OptionSpec.Builder flag) {
        return flag.arity("0..1").preprocessor((arguments, command, option, parsing) -> {
            boolean attached = "=".equals(parsing.get("separator"));
            if (!attached
                    && (arguments.isEmpty()
                            || !TRUTH_VALUES.matcher(arguments.peek()).matches())) {
                arguments.push("true");
            }
            return false;
        });
    }

    private static OptionSpec.Builder flag(String name, String help) {
        return OptionSpec.builder("--" + name)
                .type(String.class)
                .paramLabel("X")
                .description(help);
    }
}
