package slingcheck.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.project.MavenProject;

/** What both goals do so that the checklist on disk is this build's, also when the build fails. */
final class Checklist {
    private static final String OWN_GOAL = "slingcheck(:slingcheck-maven-plugin(:[^:]+)?)?:";
    private static final String RELEASE = OWN_GOAL + "release(@.*)?";
    /** Any other goal or phase may publish a module that has failed its check. */
    private static final String HARMLESS = "clean|compile|test|package|verify|" + OWN_GOAL + ".*";
    private static final List<String> FILES = Arrays.asList("release.html", "release.md", "release.json");

    private final SlingcheckMojo goal;

    Checklist(SlingcheckMojo goal) {
        this.goal = goal;
    }

    /** Whether the command line names the goal release. */
    boolean isAskedFor() {
        for (String asked : goal.session.getGoals()) {
            if (asked.matches(RELEASE)) {
                return true;
            }
        }
        return false;
    }

    /** Only once in a build, as a later call could meet the new checklist. */
    void removeEarlier() throws MojoExecutionException {
        Map<String, Object> removed = goal.shared("earlier checklist");
        synchronized (removed) {
            if (removed.put("removed", true) != null) {
                return;
            }
            // A parent's checklist covers this module, even if the parent is not in this build.
            MavenProject module = goal.session.getTopLevelProject();
            for (; module != null && module.getBasedir() != null; module = module.getParent()) {
                for (String name : FILES) {
                    remove(Modules.output(module).resolve(name));
                }
            }
        }
    }

    /** Notes that the module has reached the goal release, which no later check can then wait for. */
    void arrive() {
        goal.shared("past release").put(goal.project.getId(), true);
    }

    /** Takes over the failure of the module's check, if the goal release is sure to follow and to throw it. */
    boolean takesFailure() {
        List<String> goals = goal.session.getGoals();
        boolean follows = (isAskedFor() || goals.contains("verify") && isBoundToVerify())
                && !goal.shared("past release").containsKey(goal.project.getId());
        if (!follows || !goals.stream().allMatch(it -> it.matches(HARMLESS))) {
            return false;
        }
        goal.shared("failed checks").put(goal.project.getArtifactId(), true);
        return true;
    }

    /** The goal release may pass where a check did not, as each execution has parameters of its own. */
    void throwTakenFailures() throws MojoFailureException {
        TreeSet<String> modules = new TreeSet<>(goal.shared("failed checks").keySet());
        if (!modules.isEmpty()) {
            throw new MojoFailureException("slingcheck:check failed in " + String.join(", ", modules) + ": see above");
        }
    }

    private boolean isBoundToVerify() {
        Plugin plugin = goal.project.getPlugin(goal.execution.getPlugin().getKey());
        if (plugin != null) {
            for (PluginExecution bound : plugin.getExecutions()) {
                boolean isInVerify = bound.getPhase() == null || bound.getPhase().equals("verify");
                if (isInVerify && bound.getGoals().contains("release")) {
                    return true;
                }
            }
        }
        return false;
    }

    private static void remove(Path file) throws MojoExecutionException {
        try {
            Files.deleteIfExists(file);
        } catch (IOException e) {
            throw new MojoExecutionException(file + " is an earlier build's, and cannot be removed", e);
        }
    }
}
