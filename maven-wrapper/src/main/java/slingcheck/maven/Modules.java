package slingcheck.maven;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

import org.apache.maven.artifact.Artifact;
import org.apache.maven.model.Plugin;
import org.apache.maven.model.PluginExecution;
import org.apache.maven.project.MavenProject;

/** Where a module's files are. */
final class Modules {
    private static final List<String> JAR_PACKAGINGS = Arrays.asList("bundle", "eclipse-plugin");
    private static final List<String> PACKERS =
            Arrays.asList("maven-jar-plugin:jar", "maven-bundle-plugin:bundle", "bnd-maven-plugin:jar");
    /** Any other word switches an execution off. */
    private static final Pattern PHASE = Pattern.compile("validate|initialize|compile|test|package|verify|install|deploy"
            + "|(generate-|process-|test-|prepare-|pre-|post-|integration-|before:|after:).*");
    private static final List<String> BY_PRODUCTS = Arrays.asList("sources", "javadoc", "tests", "test-sources");

    private Modules() {}

    /** {@code isBuilt}: this build has compiled the module, so no classes means that it has none. */
    static boolean hasContent(MavenProject module, boolean isBuilt) {
        if (makesJar(module)) {
            return packaged(module) != null
                    || holds(new File(module.getBuild().getOutputDirectory()), "")
                    || !isBuilt && (artifact(module) != null || hasSources(module));
        }
        return module.getPackaging().equals("content-package")
                || holds(new File(module.getBasedir(), "src/main/features"), ".json");
    }

    /** In one of the folders where FileVault's plugin looks for it. */
    static boolean hasJcrRoot(MavenProject module) {
        for (String folder : Arrays.asList("", "src/main/", "src/main/content/", "src/content/")) {
            if (holds(new File(module.getBasedir(), folder + "jcr_root"), "")) {
                return true;
            }
        }
        return false;
    }

    static boolean awaitsJar(MavenProject module) {
        return makesJar(module) && packaged(module) == null;
    }

    /** What this build made, else what an earlier one left under the usual name, else null. */
    static File artifact(MavenProject module) {
        File packaged = packaged(module);
        if (packaged != null) {
            return packaged;
        }
        String name = module.getBuild().getFinalName() + (makesJar(module) ? ".jar" : ".zip");
        File left = new File(module.getBuild().getDirectory(), name);
        return left.isFile() ? left : null;
    }

    /** The pom that people edit. The flatten and shade plugins point the project at a copy. */
    static File pom(MavenProject module) {
        File read = module.getModel().getPomFile();
        return read != null ? read : module.getFile();
    }

    /** The folder of the outermost parent pom that lies above the module, wherever Maven was started. */
    static Path root(MavenProject module) {
        Path root = module.getBasedir().toPath().normalize();
        for (MavenProject parent = module.getParent(); parent != null; parent = parent.getParent()) {
            if (parent.getBasedir() != null && root.startsWith(parent.getBasedir().toPath().normalize())) {
                root = parent.getBasedir().toPath().normalize();
            }
        }
        return root;
    }

    static Path output(MavenProject module) {
        return new File(module.getBuild().getDirectory(), "slingcheck").toPath();
    }

    private static boolean makesJar(MavenProject module) {
        String packaging = module.getPackaging();
        return (packaging.endsWith("jar") || JAR_PACKAGINGS.contains(packaging)) && !isPackingOff(module);
    }

    private static boolean isPackingOff(MavenProject module) {
        boolean isOff = false;
        for (Plugin plugin : module.getBuildPlugins()) {
            for (PluginExecution execution : plugin.getExecutions()) {
                for (String goal : execution.getGoals()) {
                    if (!PACKERS.contains(plugin.getArtifactId() + ":" + goal)) {
                        continue;
                    }
                    if (execution.getPhase() == null || PHASE.matcher(execution.getPhase()).matches()) {
                        return false;
                    }
                    isOff = true;
                }
            }
        }
        // Another plugin may have made the jar in its place.
        File main = module.getArtifact().getFile();
        return isOff && (main == null || !main.isFile());
    }

    private static boolean hasSources(MavenProject module) {
        return holds(new File(module.getBasedir(), "src/main"), "")
                || holds(new File(module.getBuild().getSourceDirectory()), "");
    }

    private static File packaged(MavenProject module) {
        // Until the module is packaged, this is its classes folder.
        File main = module.getArtifact().getFile();
        if (main != null && main.isFile()) {
            return main;
        }
        // A copy, as another thread may be adding to a sibling's list.
        for (Artifact it : module.getAttachedArtifacts().toArray(new Artifact[0])) {
            boolean isJar = it != null && it.getType().equals("jar") && !BY_PRODUCTS.contains(it.getClassifier());
            if (isJar && makesJar(module)) {
                return it.getFile();
            }
        }
        return null;
    }

    private static boolean holds(File folder, String ending) {
        File[] children = folder.listFiles();
        for (File child : children == null ? new File[0] : children) {
            if (child.isDirectory() ? holds(child, ending) : child.getName().endsWith(ending)) {
                return true;
            }
        }
        return false;
    }
}
