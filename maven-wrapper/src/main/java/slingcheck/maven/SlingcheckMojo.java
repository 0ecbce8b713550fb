package slingcheck.maven;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

import javax.inject.Provider;

import org.apache.maven.execution.MavenSession;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecution;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.SessionData;

/** What the goals share: their parameters, and the way from those to a run of the binary. */
public abstract class SlingcheckMojo extends AbstractMojo {
    static final String SKIPPED = "skipped: slingcheck.skip is set.";

    /** Leaves the goal out. */
    @Parameter(property = "slingcheck.skip", defaultValue = "false")
    boolean skip;

    /** The lowest severity that fails the build: error (the default), warning or never. */
    @Parameter(property = "slingcheck.failOn")
    private String failOn;

    /** The platform that you deploy to, such as aem-6.5. By default slingcheck.toml or the pom tells. */
    @Parameter(property = "slingcheck.target")
    private String target;

    /** The file of findings that were there before, and do not count. Relative to the project's root. */
    @Parameter(property = "slingcheck.baseline")
    private String baseline;

    /** The settings, in place of the nearest slingcheck.toml. Relative to the project's root. */
    @Parameter(property = "slingcheck.config")
    private String config;

    /** Jars, packages or projects that are read for mappings, users and grants. Relative to the project's root. */
    @Parameter(property = "slingcheck.with")
    private String[] with = {};

    /** The binary, in place of the one from the repository or the PATH. Relative to the project's root. */
    @Parameter(property = "slingcheck.executable")
    private String executable;

    /** The platform whose binary is taken from the repository, such as linux-x86_64. By default this machine's. */
    @Parameter(property = "slingcheck.classifier")
    private String classifier;

    @Parameter(defaultValue = "${project}", readonly = true, required = true)
    MavenProject project;

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    MavenSession session;

    @Parameter(defaultValue = "${mojoExecution}", readonly = true, required = true)
    MojoExecution execution;

    private final Provider<RepositorySystem> repositories;

    SlingcheckMojo(Provider<RepositorySystem> repositories) {
        this.repositories = repositories;
    }

    /** Whether a phase runs the goal. Named on the command line, it takes what an earlier build left. */
    final boolean isInLifecycle() {
        return execution.getSource() == MojoExecution.Source.LIFECYCLE;
    }

    /** Whether this build has compiled the module. */
    final boolean isBuilt(MavenProject module) {
        return isInLifecycle() || module.hasLifecyclePhase("package");
    }

    /**
     * What the modules of one build share; a static field would outlive the build in a Maven daemon. It holds only
     * JDK types, as modules with different build extensions load the plugin's classes anew.
     */
    @SuppressWarnings("unchecked")
    final Map<String, Object> shared(String name) {
        SessionData data = session.getRepositorySession().getData();
        data.set("slingcheck " + name, null, new ConcurrentHashMap<String, Object>());
        return (Map<String, Object>) data.get("slingcheck " + name);
    }

    /** The flags that all goals have. */
    final List<String> flags() {
        List<String> flags = new ArrayList<>();
        add(flags, "--fail-on", failOn);
        add(flags, "--target", target);
        add(flags, "--baseline", baseline);
        add(flags, "--config", config);
        add(flags, "--with", with);
        return flags;
    }

    /** Leaves its facts in the subject's build folder, under the command's name. */
    final Run slingcheck(String command, MavenProject subject, String facts, List<String> flags)
            throws MojoExecutionException {
        BuildFacts paths = new BuildFacts(subject);
        Path file = Modules.output(subject).resolve(command + "-facts.txt");
        BuildFacts.write(file, facts);
        List<String> arguments = new ArrayList<>();
        arguments.add(command);
        add(arguments, "--build-facts", paths.spell(file.toFile()));
        arguments.addAll(flags);
        arguments.add("--");
        arguments.add(paths.spell(Modules.pom(subject)));

        Path scratch = file.resolveSibling(command + "-errors.txt");
        if (isSet(executable)) {
            return run(Binary.named(executable.trim(), paths.root), arguments, paths.root, scratch);
        }
        Artifacts artifacts = new Artifacts(
                execution.getMojoDescriptor().getPluginDescriptor(),
                repositories,
                session.getRepositorySession(),
                project.getRemotePluginRepositories());
        String system = isSet(classifier) ? classifier.trim() : Platform.classifier();
        Binary binary = new Binary(artifacts, system, shared("binaries"));
        // The second failure is that of the PATH's binary, for which there is no other.
        for (File next = binary.find(); ; ) {
            try {
                return run(next, arguments, paths.root, scratch);
            } catch (Run.CannotStart e) {
                next = binary.insteadOf(e, getLog());
            }
        }
    }

    private Run run(File binary, List<String> arguments, Path root, Path scratch) throws MojoExecutionException {
        List<String> line = new ArrayList<>(arguments);
        line.add(0, binary.getPath());
        getLog().debug("in " + root + ": " + line);
        Run run = mayShareProcess() ? new Residents(this).ask(line, root) : null;
        getLog().debug(run != null ? "answered by a resident process" : "starting a process of its own");
        return run != null ? run : Run.of(line, root, scratch);
    }

    /** Whether a run says nothing but its verdict, and may be repeated. */
    boolean mayShareProcess() {
        return false;
    }

    static void add(List<String> line, String flag, String[] values) {
        for (String value : values) {
            add(line, flag, value);
        }
    }

    static void add(List<String> line, String flag, String value) {
        if (isSet(value)) {
            line.add(flag + "=" + value.trim());
        }
    }

    static boolean isSet(String value) {
        return value != null && !value.trim().isEmpty();
    }
}
