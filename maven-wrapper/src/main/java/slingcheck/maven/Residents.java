package slingcheck.maven;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The binary's processes that wait for the next module: one for each thread of the build. */
final class Residents implements Runnable {
    private static final String EXIT = "exit\t";

    private final Map<String, Object> idle;
    private final Map<String, Object> hooks;

    Residents(SlingcheckMojo goal) {
        this.idle = goal.shared("residents");
        this.hooks = goal.shared("shutdown hooks");
    }

    /** Null for anything but a verdict. A process of its own then tells the cause, on a stream of its own. */
    Run ask(List<String> command, Path folder) {
        StringBuilder request = new StringBuilder();
        for (String word : command.subList(1, command.size())) {
            if (word.isEmpty() || word.indexOf('\n') >= 0 || word.indexOf('\r') >= 0) {
                return null;
            }
            request.append(word).append('\n');
        }
        // Maven renames a thread for each module.
        String key = Thread.currentThread().getId() + "\n" + command.get(0) + "\n" + folder;
        Process process = (Process) idle.remove(key);
        Run run = null;
        try {
            if (process == null || !process.isAlive()) {
                ProcessBuilder builder = new ProcessBuilder(command.get(0), "--resident");
                process = builder.directory(folder.toFile()).redirectErrorStream(true).start();
            }
            process.getOutputStream().write(request.append('\n').toString().getBytes(StandardCharsets.UTF_8));
            process.getOutputStream().flush();
            run = answer(process);
            return run;
        } catch (IOException e) {
            return null;
        } finally {
            if (run != null && idle.putIfAbsent(key, process) == null) {
                dismissAtExit();
            } else if (process != null) {
                process.destroy();
            }
        }
    }

    void dismiss() {
        run();
        Object hook = hooks.remove("residents");
        if (hook != null) {
            Runtime.getRuntime().removeShutdownHook((Thread) hook);
        }
    }

    @Override
    public void run() {
        for (String key : idle.keySet()) {
            Process process = (Process) idle.remove(key);
            if (process != null) {
                process.destroy();
            }
        }
    }

    /** A JVM takes 0.3 s longer to end while it has a child, as after a build that stops early. */
    private void dismissAtExit() {
        Thread hook = new Thread(this);
        if (hooks.putIfAbsent("residents", hook) == null) {
            Runtime.getRuntime().addShutdownHook(hook);
        }
    }

    private static Run answer(Process process) throws IOException {
        BufferedReader reader =
                new BufferedReader(new InputStreamReader(process.getInputStream(), StandardCharsets.UTF_8));
        List<String> output = new ArrayList<>();
        for (String line = reader.readLine(); line != null; line = reader.readLine()) {
            if (line.startsWith(EXIT)) {
                int exitCode = line.equals(EXIT + 0) ? 0 : line.equals(EXIT + 1) ? 1 : -1;
                return exitCode < 0 || output.isEmpty() ? null : new Run(output, "", exitCode);
            }
            output.add(line);
        }
        return null;
    }
}
