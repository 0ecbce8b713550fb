package slingcheck.maven;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import javax.inject.Inject;
import javax.inject.Provider;

import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.MojoFailureException;
import org.apache.maven.plugins.annotations.LifecyclePhase;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.plugins.annotations.ResolutionScope;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;

/** Checks the module: no admin logins, and service logins that will work. */
@Mojo(
        name = "check",
        defaultPhase = LifecyclePhase.PACKAGE,
        // Versions are enough. Asking for the files would fail the goal alone wherever a sibling is not installed.
        requiresDependencyCollection = ResolutionScope.COMPILE,
        threadSafe = true)
public final class CheckMojo extends SlingcheckMojo {
    /** Records today's findings in the baseline, so that only new ones fail. */
    @Parameter(property = "slingcheck.updateBaseline", defaultValue = "false")
    private boolean updateBaseline;

    /** Removes what is fixed from the baseline, and adds nothing. */
    @Parameter(property = "slingcheck.pruneBaseline", defaultValue = "false")
    private boolean pruneBaseline;

    /** Report files, each as FORMAT=FILE, such as sarif=target/slingcheck.sarif. Relative to the module. */
    @Parameter(property = "slingcheck.reports")
    private String[] reports = {};

    @Inject
    public CheckMojo(Provider<RepositorySystem> repositories) {
        super(repositories);
    }

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        List<MavenProject> modules = session.getProjects();
        boolean isOver = true;
        try {
            checkOrSkip();
            isOver = modules.get(modules.size() - 1) == project;
        } finally {
            if (isOver) {
                new Residents(this).dismiss();
            }
        }
    }

    @Override
    boolean mayShareProcess() {
        return session.getProjects().size() > 1 && !updateBaseline && !pruneBaseline;
    }

    private void checkOrSkip() throws MojoExecutionException, MojoFailureException {
        Checklist checklist = new Checklist(this);
        if (isInLifecycle() || checklist.isAskedFor()) {
            checklist.removeEarlier();
        }
        if (skip) {
            getLog().info(SKIPPED);
        } else if (Modules.hasContent(project, isBuilt(project))) {
            check(checklist);
        } else {
            getLog().info("skipped: the module makes no bundle, content package or feature.");
        }
        if (LargeBuild.is(session) && arrivals().arriveAsLast()) {
            checkWholeBuild(checklist);
        }
    }

    private void check(Checklist checklist) throws MojoExecutionException, MojoFailureException {
        if (isInLifecycle() && Modules.awaitsJar(project)) {
            // A jar that lies there now is an earlier build's.
            throw new MojoExecutionException("slingcheck:check runs before the module's jar is made: "
                    + "give its execution <phase>verify</phase>, or list it after the plugin that makes the jar");
        }
        BuildFacts facts = new BuildFacts(project);
        Map<String, String> checked = Collections.singletonMap(project.getId(), facts.describe(project));
        List<String> flags = checkFlags();
        if (mayWaitForWholeBuild()) {
            // Alone, a module gets a warning for whatever its siblings bring.
            List<String> lenient = new ArrayList<>(flags);
            lenient.remove("--fail-on=warning");
            if (slingcheck("check", project, facts.textAlone(checked), lenient).passed()) {
                arrivals().shared("flags").put(flags.toString(), flags);
                arrivals().shared("waiting with " + flags).putAll(checked);
                getLog().info("passed by itself. The check with all modules follows the last module.");
                return;
            }
        }
        String withAll = facts.text(checked, session.getAllProjects());
        report(slingcheck("check", project, withAll, flags), checklist, project.getId());
    }

    /** Reads everything anew, once for the modules that have the same parameters. */
    @SuppressWarnings("unchecked")
    private void checkWholeBuild(Checklist checklist) throws MojoExecutionException, MojoFailureException {
        BuildFacts facts = new BuildFacts(session.getTopLevelProject());
        for (Object flags : new TreeMap<>(arrivals().shared("flags")).values()) {
            Map<String, Object> waiting = arrivals().shared("waiting with " + flags);
            getLog().info("Checking " + waiting.size() + " modules together with all others:");
            String text = facts.text(waiting, session.getAllProjects());
            report(slingcheck("check", facts.subject, text, (List<String>) flags), checklist, "the whole build");
        }
    }

    private void report(Run run, Checklist checklist, String subject)
            throws MojoExecutionException, MojoFailureException {
        Findings.log(run, getLog(), shared("logged"), subject);
        run.requireChecked(getLog(), "It gave no reason.");
        if (run.failed()) {
            String verdict = "slingcheck " + Findings.verdict(run);
            if (!checklist.takesFailure()) {
                throw new MojoFailureException(verdict);
            }
            getLog().error("The build goes on to write the release checklist, and fails there.");
        }
    }

    /** Not where a file is written from the result, nor where the module would be published in the meantime. */
    private boolean mayWaitForWholeBuild() {
        if (!LargeBuild.is(session) || updateBaseline || pruneBaseline || reports.length > 0) {
            return false;
        }
        for (String goal : session.getGoals()) {
            if (goal.contains("deploy")) {
                return false;
            }
        }
        return arrivals().isSureOfLast() && LargeBuild.sharesSettings(project, session.getTopLevelProject());
    }

    private Arrivals arrivals() {
        return new Arrivals(this, true);
    }

    private List<String> checkFlags() throws MojoExecutionException {
        List<String> flags = flags();
        add(flags, "--format", "maven");
        if (updateBaseline) {
            flags.add("--update-baseline");
        }
        if (pruneBaseline) {
            flags.add("--prune-baseline");
        }
        for (String report : reports) {
            String[] parts = report == null ? new String[0] : report.split("=", 2);
            if (parts.length != 2 || parts[1].trim().isEmpty()) {
                throw new MojoExecutionException("slingcheck.reports: expected FORMAT=FILE, "
                        + "such as sarif=target/slingcheck.sarif, and found `" + report + "`");
            }
            add(flags, "--report", parts[0].trim() + "=" + project.getBasedir().toPath().resolve(parts[1].trim()));
        }
        return flags;
    }
}
