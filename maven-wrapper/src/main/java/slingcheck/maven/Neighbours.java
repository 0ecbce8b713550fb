package slingcheck.maven;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import org.apache.maven.artifact.Artifact;
import org.apache.maven.project.MavenProject;

/**
 * The few modules that most likely hold a module's mappings and users. If every module of a large build read all
 * others, the work would grow with the square of their number.
 */
final class Neighbours {
    /** Up to so many modules, each is checked with all others at once. */
    static final int SMALL_BUILD = 16;
    private static final int PACKAGES = 6;
    private static final String[] OWN_FILES = {"slingcheck.toml", "slingcheck-baseline.json"};

    private Neighbours() {}

    /** The module, the modules that it depends on, and the nearest packages. {@code index} is kept for the build. */
    static Set<MavenProject> of(MavenProject module, List<MavenProject> all, Map<String, Object> index) {
        List<MavenProject> packages = packages(all, index);
        Set<MavenProject> chosen = new LinkedHashSet<>();
        for (Path folder = module.getBasedir().toPath(); folder != null; folder = folder.getParent()) {
            for (int at = 0; at < packages.size() && chosen.size() < PACKAGES; at++) {
                if (packages.get(at).getBasedir().toPath().startsWith(folder)) {
                    chosen.add(packages.get(at));
                }
            }
        }
        chosen.add(module);
        for (Artifact dependency : module.getArtifacts()) {
            Object built = index.get(dependency.getGroupId() + ":" + dependency.getArtifactId());
            if (built != null) {
                chosen.add((MavenProject) built);
            }
        }
        return chosen;
    }

    /** Whether a check that starts at the root finds the same settings and baseline as one that starts here. */
    static boolean sharesSettings(MavenProject module, MavenProject top) {
        Path root = top.getBasedir().toPath().normalize();
        Path folder = module.getBasedir().toPath().normalize();
        if (!folder.startsWith(root) || !Modules.root(module).equals(Modules.root(top))) {
            return false;
        }
        for (; !folder.equals(root); folder = folder.getParent()) {
            for (String name : OWN_FILES) {
                if (Files.exists(folder.resolve(name))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Those that are named for configs come first. */
    @SuppressWarnings("unchecked")
    private static List<MavenProject> packages(List<MavenProject> all, Map<String, Object> index) {
        synchronized (index) {
            if (index.isEmpty()) {
                List<MavenProject> packages = new ArrayList<>();
                for (MavenProject module : all) {
                    index.put(module.getGroupId() + ":" + module.getArtifactId(), module);
                    if (Modules.deliversContent(module)) {
                        packages.add(module.getArtifactId().contains("config") ? 0 : packages.size(), module);
                    }
                }
                index.put("packages", packages);
            }
            return (List<MavenProject>) index.get("packages");
        }
    }
}
