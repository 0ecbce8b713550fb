package slingcheck.maven;

import java.nio.file.Files;
import java.nio.file.Path;

import org.apache.maven.execution.MavenSession;
import org.apache.maven.project.MavenProject;

/** If every module of a large build read all others, the work would grow with the square of their number. */
final class LargeBuild {
    /** Up to so many modules, each is checked with all others at once. */
    private static final int SMALL_BUILD = 16;
    private static final String[] OWN_FILES = {"slingcheck.toml", "slingcheck-baseline.json"};

    private LargeBuild() {}

    static boolean is(MavenSession session) {
        return session.getProjects().size() > SMALL_BUILD;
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
}
