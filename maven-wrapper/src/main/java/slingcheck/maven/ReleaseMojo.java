package slingcheck.maven;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

/** Goes through the release checklist, once for the whole build, and writes it to target/slingcheck. */
// Each module leaves its facts, and the last one runs the binary. As an aggregator in a phase, the goal would
// stall a parallel build, and replace the dependencies of modules that are still being built.
@Mojo(
        name = "release",
        defaultPhase = LifecyclePhase.VERIFY,
        requiresDependencyCollection = ResolutionScope.COMPILE,
        threadSafe = true)
public final class ReleaseMojo extends SlingcheckMojo {
    /** The last release's jars or packages, to list what this one gains and loses. Relative to the project's root. */
    @Parameter(property = "slingcheck.previous")
    private String[] previous = {};

    /** The steps that may stay not checked without failing the build. The checklist still says so. */
    @Parameter(property = "slingcheck.acceptUnchecked")
    private String[] acceptUnchecked = {};

    /** A running instance to compare the release with. Its password comes from SLINGCHECK_PASSWORD alone. */
    @Parameter(property = "slingcheck.url")
    private String url;

    /** Who reads that instance; by default admin. */
    @Parameter(property = "slingcheck.user")
    private String user;

    /** The instance's certificate or its issuer's, to trust in place of the system's. Relative to the project's root. */
    @Parameter(property = "slingcheck.certificate")
    private String certificate;

    @Inject
    public ReleaseMojo(Provider<RepositorySystem> repositories) {
        super(repositories);
    }

    @Override
    public void execute() throws MojoExecutionException, MojoFailureException {
        Checklist checklist = new Checklist(this);
        checklist.removeEarlier();
        checklist.arrive();
        BuildFacts facts = new BuildFacts(session.getTopLevelProject());
        Arrivals arrivals = new Arrivals(this, false);
        Map<String, Object> arrived = arrivals.shared("facts");
        arrived.put(project.getId(), facts.describe(project));
        // Which module is last is chance, so one that skips must not decide for the others.
        Map<String, Object> wantedBy = arrivals.shared("wanted by");
        if (!skip) {
            wantedBy.put(project.getId(), true);
        }
        boolean isLast = arrivals.arriveAsLast();
        if (isLast && !wantedBy.isEmpty()) {
            release(facts, checked(facts, arrived));
        } else {
            getLog().info(skip ? SKIPPED : "The checklist follows the last module.");
        }
        if (isLast) {
            checklist.throwTakenFailures();
        }
    }

    private void release(BuildFacts facts, Map<String, Object> checked)
            throws MojoExecutionException, MojoFailureException {
        Path page = Modules.output(facts.subject).resolve("release.html");
        List<String> flags = flags();
        add(flags, "--previous", previous);
        add(flags, "--accept-unchecked", acceptUnchecked);
        // A pom may name the user for good, and leave the URL to the command line.
        if (isSet(url)) {
            add(flags, "--url", url);
            add(flags, "--user", user);
            add(flags, "--certificate", certificate);
        }
        add(flags, "--report", "html=" + page);
        add(flags, "--report", "markdown=" + page.resolveSibling("release.md"));
        add(flags, "--report", "json=" + page.resolveSibling("release.json"));

        Run run = slingcheck("release", facts.subject, facts.text(checked, session.getAllProjects()), flags);
        for (String line : run.output) {
            getLog().info(line);
        }
        run.requireChecked(getLog(), "A step is not checked: see " + page + ". Give slingcheck what the step lacks, "
                + "or name the step in -Dslingcheck.acceptUnchecked");
        if (run.failed()) {
            throw new MojoFailureException("The release checklist failed: see " + page);
        }
        getLog().info("The checklist is in " + page + ", and beside it as .md and .json");
    }

    private Map<String, Object> checked(BuildFacts facts, Map<String, Object> arrived) throws MojoExecutionException {
        Map<String, Object> checked = new HashMap<>();
        for (MavenProject module : session.getProjects()) {
            Object described = arrived.get(module.getId());
            boolean hasContent = Modules.hasContent(module, described != null && isBuilt(module));
            // A jar that lies there now is an earlier build's.
            if (hasContent && isInLifecycle() && Modules.awaitsJar(module)) {
                throw new MojoExecutionException("slingcheck:release runs before " + module.getArtifactId()
                        + " is built: let every module inherit the execution, or run `mvn package slingcheck:release`");
            }
            if (hasContent) {
                checked.put(module.getId(), described != null ? described : facts.describe(module));
            }
        }
        if (checked.isEmpty()) {
            throw new MojoExecutionException("nothing to check: no module makes a bundle, content package or feature");
        }
        return checked;
    }
}
