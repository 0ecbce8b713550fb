package slingcheck.maven;

import java.io.File;
import java.util.List;

import javax.inject.Provider;

import org.apache.maven.plugin.descriptor.PluginDescriptor;
import org.eclipse.aether.RepositorySystem;
import org.eclipse.aether.RepositorySystemSession;
import org.eclipse.aether.artifact.Artifact;
import org.eclipse.aether.artifact.DefaultArtifact;
import org.eclipse.aether.repository.RemoteRepository;
import org.eclipse.aether.resolution.ArtifactRequest;
import org.eclipse.aether.resolution.ArtifactResolutionException;

/** The files of the plugin's own version, from the repositories that plugins come from. */
final class Artifacts {
    private final PluginDescriptor plugin;
    /** Maven assembles it anew for each goal that takes it, and most need no artifact. */
    private final Provider<RepositorySystem> system;
    private final RepositorySystemSession session;
    private final List<RemoteRepository> remotes;

    Artifacts(
            PluginDescriptor plugin,
            Provider<RepositorySystem> system,
            RepositorySystemSession session,
            List<RemoteRepository> remotes) {
        this.plugin = plugin;
        this.system = system;
        this.session = session;
        this.remotes = remotes;
    }

    Artifact binary(String classifier) {
        return named(classifier, "exe");
    }

    Artifact named(String classifier, String extension) {
        return new DefaultArtifact(
                plugin.getGroupId(), plugin.getArtifactId(), classifier, extension, plugin.getVersion());
    }

    File resolve(Artifact artifact) throws ArtifactResolutionException {
        File jar = plugin.getPluginArtifact().getFile();
        // Asking Maven takes as long as a module's check. Only a snapshot could be newer in another repository.
        if (jar != null && !artifact.isSnapshot()) {
            File beside = new File(jar.getParentFile(), inLocalRepository(artifact).getName());
            if (beside.isFile()) {
                return beside;
            }
        }
        ArtifactRequest request = new ArtifactRequest(artifact, remotes, "plugin");
        return system.get().resolveArtifact(session, request).getArtifact().getFile();
    }

    /** Its place in the user's own repository, even if it was found in the project's. */
    File inLocalRepository(Artifact artifact) {
        String path = session.getLocalRepositoryManager().getPathForLocalArtifact(artifact);
        return new File(session.getLocalRepository().getBasedir(), path);
    }
}
