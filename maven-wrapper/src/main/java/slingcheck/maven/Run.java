package slingcheck.maven;

import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

import org.apache.maven.plugin.MojoExecutionException;
import org.apache.maven.plugin.logging.Log;

/** One finished run of the binary. */
final class Run {
    private static final int START_ATTEMPTS = 20;

    final List<String> output;
    private final String errors;
    private final int exitCode;

    Run(List<String> output, String errors, int exitCode) {
        this.output = output;
        this.errors = errors;
        this.exitCode = exitCode;
    }

    /** The system cannot load the binary, or it ends before it has read its arguments. */
    static final class CannotStart extends MojoExecutionException {
        private static final long serialVersionUID = 1;

        final File binary;

        CannotStart(String binary, String cause) {
            super(binary + " cannot start on " + Platform.classifier() + ": " + cause);
            this.binary = new File(binary);
        }
    }

    /** Standard error passes through {@code scratch}, so that neither stream can block the other. */
    static Run of(List<String> command, Path folder, Path scratch) throws MojoExecutionException {
        Run run = once(command, folder, scratch);
        if (run.output.isEmpty()) {
            Run probe = once(Arrays.asList(command.get(0), "--version"), folder, scratch);
            if (!probe.passed() || !String.join("", probe.output).startsWith("slingcheck ")) {
                String words = probe.errors.isEmpty() ? "no message" : probe.errors.replaceAll("[\\p{Cc}&&[^\\n]]", "?");
                throw new CannotStart(command.get(0), words + " (exit code " + probe.exitCode + ")");
            }
        }
        return run;
    }

    private static Run once(List<String> command, Path folder, Path scratch) throws MojoExecutionException {
        ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile()).redirectError(scratch.toFile());
        builder.environment().put("NO_COLOR", "1");
        Process process = null;
        try {
            process = start(builder);
            List<String> output = new ArrayList<>();
            try (BufferedReader reader =
                    new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8))) {
                for (String line = reader.readLine(); line != null; line = reader.readLine()) {
                    output.add(line);
                }
            }
            int exitCode = process.waitFor();
            String errors = new String(Files.readAllBytes(scratch), StandardCharsets.UTF_8).trim();
            Files.delete(scratch);
            return new Run(output, errors, exitCode);
        } catch (IOException e) {
            if (process == null) {
                throw new CannotStart(command.get(0), (e.getCause() == null ? e : e.getCause()).getMessage());
            }
            throw new MojoExecutionException("The answer of " + command.get(0) + " cannot be read", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new MojoExecutionException("slingcheck was interrupted", e);
        } finally {
            if (process != null) {
                process.destroy();
            }
        }
    }

    boolean passed() {
        return exitCode == 0;
    }

    boolean failed() {
        return exitCode == 1;
    }

    /** Logs or throws what came on standard error. */
    void requireChecked(Log log, String ifSilent) throws MojoExecutionException {
        if (!(passed() || failed()) || output.isEmpty()) {
            String cause = errors.isEmpty() ? ifSilent : errors;
            throw new MojoExecutionException("slingcheck could not check (exit code " + exitCode + "):\n" + cause);
        }
        if (!errors.isEmpty()) {
            log.info(errors);
        }
    }

    /** A fresh copy is "busy" (ETXTBSY) while a process that another thread forks still holds it open. */
    private static Process start(ProcessBuilder builder) throws IOException, InterruptedException {
        for (int attempt = 1; ; attempt++) {
            try {
                return builder.start();
            } catch (IOException e) {
                if (attempt == START_ATTEMPTS || !String.valueOf(e.getMessage()).matches("(?s).*error(=|: )26\\b.*")) {
                    throw e;
                }
                Thread.sleep(50);
            }
        }
    }
}
