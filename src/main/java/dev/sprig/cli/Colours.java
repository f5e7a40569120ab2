package dev.sprig.cli;

/** ANSI colours, or none. */
record Colours(boolean on) {
    String red(String text) {
        return paint("31", text);
    }

    String green(String text) {
        return paint("32", text);
    }

    String yellow(String text) {
        return paint("33", text);
    }

    String bold(String text) {
        return paint("1", text);
    }

    String dim(String text) {
        return paint("2", text);
    }

    /** Drops the colours that some tools write even to a file, which would be hard to read spelled out. */
    static String without(String output) {
        return output.indexOf('\033') < 0 ? output : output.replaceAll("\033\\[[0-9;]*m", "");
    }

    private String paint(String code, String text) {
        return on && !text.isEmpty() ? Markup.control(code + "m") + text + Markup.control("0m") : text;
    }
}
