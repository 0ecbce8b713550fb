package slingcheck.maven;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

import javax.inject.Inject;
import javax.inject.Provider;

import org.apache.maven.execution.MavenSession;
import org.apache.maven.model.Plugin;
import org.apache.maven.plugin.AbstractMojo;
import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.apache.maven.plugins.annotations.Mojo;
import org.apache.maven.plugins.annotations.Parameter;
import org.apache.maven.project.MavenProject;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactResolutionException;

/**
 * Sets the project up so that anyone who clones it is guarded, with Maven alone: copies the plugin and its binaries
 * to .mvn/slingcheck, adds the plugin to the root pom, and writes a slingcheck.toml. A newer version upgrades.
 */
@Mojo(name = "init", aggregator = true, threadSafe = true)
public final class InitMojo extends AbstractMojo {
    private static final String SETTINGS = "# `slingcheck explain` lists the rules; the manual's \"Adopting\" has all keys.\n"
            + "version = 1\n\n"
            + "# This build holds all of its mappings and users, so one that is missing is an error.\n";

    @Parameter(defaultValue = "${session}", readonly = true, required = true)
    private MavenSession session;

    @Parameter(defaultValue = "${plugin}", readonly = true, required = true)
    private PluginDescriptor plugin;

    private final Provider<RepositorySystem> repositories;

    @Inject
    public InitMojo(Provider<RepositorySystem> repositories) {
        this.repositories = repositories;
    }

    @Override
    public void execute() throws MojoExecutionException {
        MavenProject top = session.getAllProjects().stream()
                .filter(MavenProject::isExecutionRoot)
                .findFirst()
                .orElse(session.getTopLevelProject());
        Path root = Modules.root(top);
        if (!root.equals(top.getBasedir().toPath().normalize())) {
            throw new MojoExecutionException("Run init in " + root + ", so that it sees all modules");
        }
        Artifacts artifacts =
                new Artifacts(plugin, repositories, session.getRepositorySession(), top.getRemotePluginRepositories());
        FileChanges changes = new FileChanges();
        ProjectRepository repository = new ProjectRepository(root, changes);
        List<String> missing;
        try {
            missing = fill(repository, artifacts);
            addSettings(root.resolve("slingcheck.toml"), changes);
            editPoms(root, changes);
            changes.apply();
        } catch (IOException | ArtifactResolutionException e) {
            String result = e.getSuppressed().length == 0 ? "nothing is changed" : "some changes could not be undone";
            throw new MojoExecutionException("slingcheck:init failed, and " + result + ": " + e, e);
        }
        for (Path file : changes.files()) {
            if (!file.toString().endsWith(".sha1")) {
                getLog().info("Wrote " + root.relativize(file));
            }
        }
        try {
            repository.removeOtherVersions(artifacts.named("", "jar")).forEach(it -> getLog().info("Removed " + it));
        } catch (IOException e) {
            getLog().warn("An earlier version is still in " + repository.folder() + ", and is not needed: " + e);
        }
        advise(missing, changes.files().isEmpty());
    }

    /** Returns the systems that stay without a binary. */
    private List<String> fill(ProjectRepository repository, Artifacts artifacts)
            throws IOException, ArtifactResolutionException {
        for (Artifact own : Arrays.asList(artifacts.named("", "pom"), artifacts.named("", "jar"))) {
            repository.add(own, artifacts.resolve(own));
        }
        Set<String> systems = new LinkedHashSet<>(Platform.RELEASED);
        systems.add(Platform.classifier());
        List<String> missing = new ArrayList<>();
        for (String system : systems) {
            Artifact binary = artifacts.binary(system);
            try {
                repository.add(binary, artifacts.resolve(binary));
            } catch (ArtifactResolutionException e) {
                getLog().debug(e);
                if (!Files.isRegularFile(repository.file(binary))) {
                    missing.add(system);
                }
            }
        }
        repository.keepInGit();
        repository.readBeforeMirrors();
        return missing;
    }

    private void addSettings(Path file, FileChanges changes) throws IOException {
        if (!Files.exists(file)) {
            boolean hasContainer = session.getAllProjects().stream().anyMatch(InitMojo::isContainer);
            changes.put(file, SETTINGS + (hasContainer ? "" : "# ") + "self-contained = true\n");
        }
    }

    /** Such as {@code all}: it embeds others, and has no content of its own. */
    private static boolean isContainer(MavenProject module) {
        for (Plugin it : module.getBuildPlugins()) {
            StringBuilder configuration = new StringBuilder(String.valueOf(it.getConfiguration()));
            it.getExecutions().forEach(execution -> configuration.append(execution.getConfiguration()));
            String text = configuration.toString();
            if (module.getPackaging().equals("content-package")
                    && it.getArtifactId().endsWith("-package-maven-plugin")
                    && text.matches("(?s).*<(embedded|subPackage)[ >].*")) {
                return text.contains(">container</packageType>") || !Modules.hasJcrRoot(module);
            }
        }
        return false;
    }

    /** A module inherits from its parent, which need not be the pom that lists it. */
    private void editPoms(Path root, FileChanges changes) throws IOException {
        Set<Path> all = new LinkedHashSet<>();
        Set<Path> outermost = new LinkedHashSet<>();
        for (MavenProject module : session.getAllProjects()) {
            Path last = null;
            for (MavenProject it = module; it != null && it.getBasedir() != null; it = it.getParent()) {
                Path pom = Modules.pom(it).toPath().normalize();
                if (it != module && !pom.startsWith(root)) {
                    break;
                }
                all.add(pom);
                last = pom;
            }
            outermost.add(last);
        }
        for (Path file : all) {
            PomText pom = new PomText(Files.readAllBytes(file));
            if (pom.root() == null) {
                throw new IOException(file + " is no XML that init can edit");
            }
            PomSetup setup = new PomSetup(pom, plugin);
            setup.setVersion();
            if (outermost.contains(file)) {
                setup.addPlugin();
                setup.addRepository();
            }
            changes.put(file, pom.bytes());
        }
    }

    private void advise(List<String> missing, boolean isUnchanged) {
        if (!missing.isEmpty()) {
            getLog().warn("No binary was found for " + String.join(", ", missing) + ". There the build fails unless "
                    + "slingcheck is on the PATH. Run init again, with -U, once a repository has the whole release.");
        }
        RemoteRepository own = new RemoteRepository.Builder(ProjectRepository.ID, "default", "file:/").build();
        RemoteRepository mirror = session.getRepositorySession().getMirrorSelector().getMirror(own);
        if (mirror != null) {
            getLog().warn("Your mirror `" + mirror.getId() + "` hides the project's repository from Maven before 3.9.2. "
                    + "Teammates with such a Maven need `,!" + ProjectRepository.ID + "` at the end of its <mirrorOf>.");
        }
        getLog().info(isUnchanged
                ? "Nothing to change: the project has slingcheck " + plugin.getVersion() + "."
                : "Commit these files. `mvn package` now checks each module; to start with findings that are there "
                        + "already, run `mvn package -Dslingcheck.updateBaseline` once.");
    }
}
