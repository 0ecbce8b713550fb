package slingcheck.maven;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** This machine's platform, under the name that os-maven-plugin gives it. */
final class Platform {
    /** Those that a release has a binary for. */
    static final List<String> RELEASED =
            Arrays.asList("linux-x86_64", "linux-aarch_64", "windows-x86_64", "osx-aarch_64", "osx-x86_64");

    private Platform() {}

    static String classifier() {
        return system() + "-" + processor();
    }

    static boolean isWindows() {
        return system().equals("windows");
    }

    private static String system() {
        String name = property("os.name");
        if (name.startsWith("windows")) {
            return "windows";
        }
        return name.startsWith("mac") || name.startsWith("darwin") ? "osx" : name;
    }

    private static String processor() {
        String name = property("os.arch");
        switch (name) {
            case "amd64":
            case "x8664":
                return "x86_64";
            case "x86":
            case "i386":
            case "i686":
                return "x86_32";
            case "aarch64":
                return "aarch_64";
            case "arm":
                return "arm_32";
            case "ppc64":
                return "ppc_64";
            case "ppc64le":
                return "ppcle_64";
            case "s390x":
                return "s390_64";
            case "loongarch64":
                return "loongarch_64";
            default:
                return name;
        }
    }

    private static String property(String name) {
        return System.getProperty(name, "").toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
