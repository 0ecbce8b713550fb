package slingcheck.maven;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.Map;

import org.apache.maven.execution.MavenExecutionRequest;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;

/** Tells which module is the last to run an execution. In a parallel build, that is chance. */
final class Arrivals {
    private final SlingcheckMojo goal;
    /** Modules may give one execution different phases, of which the build may reach only some. */
    private final boolean isByPhase;

    Arrivals(SlingcheckMojo goal, boolean isByPhase) {
        this.goal = goal;
        this.isByPhase = isByPhase;
    }

    /** What the modules that run this execution share. */
    Map<String, Object> shared(String name) {
        String phase = isByPhase ? phaseOf(bound(goal.project)) : "";
        return goal.shared(name + " " + goal.execution.getGoal() + "@" + goal.execution.getExecutionId() + " " + phase);
    }

    /** Notes that the module has run it. */
    boolean arriveAsLast() {
        Map<String, Object> awaited = shared("awaited");
        synchronized (awaited) {
            if (shared("begun").put("begun", true) == null) {
                for (MavenProject module : goal.session.getProjects()) {
                    if (runsThis(module)) {
                        awaited.put(module.getId(), true);
                    }
                }
            }
            awaited.remove(goal.project.getId());
            return awaited.isEmpty();
        }
    }

    /** A build may end well without some modules: those that have failed, or that the build cache has restored. */
    boolean isSureOfLast() {
        if (!MavenExecutionRequest.REACTOR_FAIL_FAST.equals(goal.session.getReactorFailureBehavior())) {
            return false;
        }
        File extensions = new File(goal.session.getRequest().getMultiModuleProjectDirectory(), ".mvn/extensions.xml");
        try {
            return !extensions.exists()
                    || !new String(Files.readAllBytes(extensions.toPath()), StandardCharsets.UTF_8).contains("build-cache");
        } catch (IOException e) {
            return false;
        }
    }

    private boolean runsThis(MavenProject module) {
        if (!goal.isInLifecycle()) {
            return true;
        }
        PluginExecution bound = bound(module);
        return bound != null
                && bound.getGoals().contains(goal.execution.getGoal())
                && !"none".equals(bound.getPhase())
                && (!isByPhase || phaseOf(bound).equals(phaseOf(bound(goal.project))));
    }

    private static String phaseOf(PluginExecution bound) {
        return bound == null || bound.getPhase() == null ? "" : bound.getPhase();
    }

    private PluginExecution bound(MavenProject module) {
        Plugin plugin = module.getPlugin(goal.execution.getPlugin().getKey());
        if (plugin != null) {
            for (PluginExecution bound : plugin.getExecutions()) {
                if (bound.getId().equals(goal.execution.getExecutionId())) {
                    return bound;
                }
            }
        }
        return null;
    }
}
