package slingcheck.maven;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import org.apache.maven.plugin.descriptor.PluginDescriptor;

/** What {@code init} makes of a pom. */
final class PomSetup {
    private static final String[] EXECUTION = {
        "<execution>", "\t<goals>", "\t\t<goal>check</goal>", "\t</goals>", "</execution>"
    };

    private final PomText pom;
    private final PluginDescriptor plugin;

    PomSetup(PomText pom, PluginDescriptor plugin) {
        this.pom = pom;
        this.plugin = plugin;
    }

    /** A team that runs the plugin in a profile, or has executions of its own, has chosen so. */
    void addPlugin() {
        if (entries("plugins").isEmpty()) {
            pom.append(
                    pom.root(),
                    Arrays.asList("build", "plugins"),
                    "<plugin>",
                    "\t<groupId>" + plugin.getGroupId() + "</groupId>",
                    "\t<artifactId>" + plugin.getArtifactId() + "</artifactId>",
                    "</plugin>");
        }
        if (allEntries().stream().allMatch(it -> it.child("version") == null)) {
            pom.append(entries("plugins").get(0), "<version>" + plugin.getVersion() + "</version>");
        }
        if (allEntries().stream().allMatch(it -> it.all("executions", "execution").isEmpty())) {
            pom.append(entries("plugins").get(0), Arrays.asList("executions"), EXECUTION);
        }
    }

    /** Where the pom states one, itself or through a property of its own. */
    void setVersion() {
        for (int at = 0; at < allEntries().size(); at++) {
            Element version = allEntries().get(at).child("version");
            if (version == null) {
                continue;
            }
            String property = version.value().replaceFirst("^\\$\\{(.*)}$", "$1");
            List<Element> defined = pom.root().all("properties", property);
            pom.setValue(defined.isEmpty() ? version : defined.get(0), plugin.getVersion());
        }
    }

    void addRepository() {
        if (pom.root().all("pluginRepositories", "pluginRepository").stream()
                .anyMatch(it -> it.has("url", ProjectRepository.URL))) {
            return;
        }
        pom.append(
                pom.root(),
                Arrays.asList("pluginRepositories"),
                "<!-- Before Maven 3.9.2, a mirror of * must leave this out: *,!" + ProjectRepository.ID + " -->",
                "<pluginRepository>",
                "\t<id>" + ProjectRepository.ID + "</id>",
                "\t<url>" + ProjectRepository.URL + "</url>",
                "</pluginRepository>");
    }

    private List<Element> allEntries() {
        List<Element> all = entries("plugins");
        all.addAll(entries("pluginManagement", "plugins"));
        return all;
    }

    /** Below {@code <build>}, the project's first and then those of the profiles. */
    private List<Element> entries(String... path) {
        List<Element> builds = pom.root().all("build");
        builds.addAll(pom.root().all("profiles", "profile", "build"));
        List<Element> entries = new ArrayList<>();
        builds.forEach(build -> build.all(path).forEach(plugins -> entries.addAll(plugins.all("plugin"))));
        entries.removeIf(it -> !it.has("artifactId", plugin.getArtifactId()));
        return entries;
    }
}
