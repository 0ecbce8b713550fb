//! Following a session, and the paths that it is used with.

use testkit::{Jar, java, maven};

use super::{LOGIN, WRITE, granted, job, needs, services};
use crate::advice::Project;
use crate::support::Sandbox;

#[test]
fn a_session_is_followed_through_helpers_fields_lambdas_and_collections() {
    let members = r#"private Resource kept;
        Resource find(ResourceResolver r, String name) { return r.getResource("/var/zoo/" + name); }
        void later() throws Exception { kept.adaptTo(Node.class).addMixin("mix:title"); }
        void walk(Resource it) { for (Resource child : it.getChildren()) walk(child); }"#;
    let body = r#"kept = find(r, "kept");
        Optional.ofNullable(find(r, "a")).map(it -> it.getChild("b")).ifPresent(it -> it.adaptTo(ModifiableValueMap.class));
        List<Resource> all = new ArrayList<>(); all.add(find(r, "old-" + any));
        for (Resource it : all) r.delete(it);
        walk(r.getResource("/content/zoo"));
        r.getResource(any);"#;
    let service = &services(&job(body, members))[0];
    let expected = [
        "jcr:modifyProperties /var/zoo/a/b",
        "jcr:nodeTypeManagement /var/zoo/kept",
        "jcr:read /content/zoo",
        "jcr:read /content/zoo/*",
        "jcr:read /var/zoo/a",
        "jcr:read /var/zoo/a/b",
        "jcr:read /var/zoo/kept",
        "jcr:read /var/zoo/old-*",
        "jcr:read ?",
        "jcr:removeChildNodes /var/zoo/**",
        "jcr:removeNode /var/zoo/old-*",
    ];
    assert_eq!(needs(service), expected);
    assert!(service["ends"] == serde_json::json!([]) && service["complete"] == false, "{service:#}");
}

#[test]
fn two_services_that_share_helpers_stay_apart() {
    let class = r#"{ ResourceResolverFactory f;
        private ResourceResolver open(String name) throws Exception {
            return f.getServiceResourceResolver(Collections.singletonMap(ResourceResolverFactory.SUBSERVICE, (Object) name)); }
        private Resource find(ResourceResolver r, String path) { return r.getResource(path); }
        public void read() throws Exception { try (ResourceResolver r = open("look")) { find(r, "/content/zoo"); } }
        public void drop() throws Exception { try (ResourceResolver r = open("sweep")) { r.delete(find(r, "/var/zoo/x")); } } }"#;
    let all = services(&Project::new().class("Job", class));
    assert_eq!(needs(&all[0]), ["jcr:read /content/zoo"]);
    assert_eq!(needs(&all[1]), ["jcr:read /var/zoo/x", "jcr:removeChildNodes /var/zoo", "jcr:removeNode /var/zoo/x"]);
}

#[test]
fn a_config_property_has_its_default_and_its_values() {
    let component = "<scr:component xmlns:scr='http://www.osgi.org/xmlns/scr/v1.3.0' name='zoo.Job'><implementation class='zoo.Job'/></scr:component>";
    let members = r#"@interface Config { String root() default "/var/zoo"; } private String root;
        void activate(Config config) { root = config.root(); }"#;
    let project = job(r#"r.getResource(root + "/pens");"#, members);
    let project = project.with("Service-Component", "OSGI-INF/job.xml").with("OSGI-INF/job.xml", component);
    assert_eq!(needs(&services(&project)[0]), ["jcr:read /var/zoo/pens"]);
    let on_author = project.clone().with("/apps/zoo/config.author/zoo.Job.cfg.json", r#"{"root": "/var/park"}"#);
    assert_eq!(needs(&services(&on_author)[0]), ["jcr:read /var/park/pens", "jcr:read /var/zoo/pens"]);
    let everywhere = project.config("zoo.Job.cfg.json", r#"{"root": "/var/park"}"#);
    assert_eq!(needs(&services(&everywhere)[0]), ["jcr:read /var/park/pens"]);
}

#[test]
fn merged_and_relative_paths_are_not_known_and_commit_needs_nothing() {
    let body = r#"r.getResource("/mnt/overlay/zoo"); r.getResource("zoo/components/pen"); r.getResource("/a/../b"); r.commit();"#;
    assert_eq!(needs(&services(&job(body, ""))[0]), ["jcr:read ?"]);
}

#[test]
fn a_trail_ends_at_a_call_that_is_not_known() {
    let service = &services(&job(
        "r.getResource(\"/var/zoo\");\nsink.accept(r);",
        "public java.util.function.Consumer<Object> sink;",
    ))[0];
    let end = &service["ends"][0];
    assert!(end["reason"] == "it is passed to `Consumer.accept`" && end["site"]["line"] == 4, "{service:#}");
    assert!(service["complete"] == false && service["logins"][0]["followed"] == false, "{service:#}");
}

fn compiled(sources: &[(&str, String)], coordinates: &[&str]) -> Vec<(String, Vec<u8>)> {
    let imports = "import java.util.*; import org.apache.sling.api.resource.*;";
    let source = |(name, text): &(&str, String)| {
        (format!("{name}.java"), format!("package {}; {imports} {text}", name.split('/').next().unwrap()))
    };
    let classpath =
        Vec::from_iter(java::sling_api().into_iter().chain(coordinates.iter().map(|it| maven::artifact(it))));
    testkit::files(&java::compile(&Vec::from_iter(sources.iter().map(source)), &classpath, &["--release", "8"]))
}

fn with_package(jar: Jar, classes: &[(String, Vec<u8>)], package: &str) -> Vec<u8> {
    classes.iter().filter(|(name, _)| name.starts_with(package)).fold(jar, |jar, (name, it)| jar.file(name, it)).bytes()
}

#[test]
fn a_session_is_followed_into_another_bundle_and_out_of_one() {
    let job = format!(
        "public class Job {{ ResourceResolverFactory f; api.Store store;
            public ResourceResolver open() throws Exception {{ return {LOGIN}; }}
            void run() throws Exception {{ try (ResourceResolver r = open()) {{ store.touch(r, \"/var/zoo\"); }} }} }}"
    );
    let sources = [
        ("zoo/Job", job),
        ("api/Store", "public interface Store { void touch(ResourceResolver r, String path); }".to_owned()),
        (
            "impl/Disk",
            "public class Disk implements api.Store { zoo.Job job;
                public void touch(ResourceResolver r, String path) { r.getResource(path).adaptTo(ModifiableValueMap.class); }
                void look() throws Exception { job.open().getResource(\"/content/zoo\"); } }"
                .to_owned(),
        ),
    ];
    let classes = compiled(&sources, &[]);
    let core = Jar::bundle("zoo.core").header("Export-Package", "zoo").header("Import-Package", "api");
    let sandbox = Sandbox::new()
        .file("core.jar", with_package(core, &classes, "zoo/"))
        .file("api.jar", with_package(Jar::bundle("api").header("Export-Package", "api"), &classes, "api/"))
        .file("impl.jar", with_package(Jar::bundle("impl").header("Import-Package", "api,zoo"), &classes, "impl/"));
    let all = &sandbox.json(&["privileges", "."]).value()["services"][0];
    assert_eq!(needs(all), ["jcr:modifyProperties /var/zoo", "jcr:read /content/zoo", "jcr:read /var/zoo"]);
    assert_eq!(all["complete"], true);
    let without = &sandbox.json(&["privileges", "core.jar", "api.jar"]).value()["services"][0];
    assert_eq!(without["ends"][0]["reason"], "it is passed to `Store.touch`");
    let older = Jar::bundle("zoo.core").header("Import-Package", "api,zoo");
    let sandbox = sandbox.file("old/core.jar", with_package(older, &classes, "impl/"));
    let beside = &sandbox.json(&["privileges", "core.jar", "api.jar", "old/core.jar"]).value()["services"][0];
    assert_eq!((needs(beside), &beside["ends"]), (needs(without), &without["ends"]));
    std::fs::remove_file(sandbox.path("old/core.jar")).unwrap();
    let importer = |at: usize| Jar::bundle(&format!("user{at}")).header("Import-Package", "api").bytes();
    let crowded = (0..3).fold(sandbox, |sandbox, at| sandbox.file(&format!("user{at}.jar"), importer(at)));
    assert_eq!(crowded.json(&["privileges", "."]).value()["services"][0]["ends"], without["ends"]);
}

#[test]
fn a_sling_model_works_with_the_session_of_its_resource() {
    let job = format!(
        "public class Job {{ ResourceResolverFactory f; void run() throws Exception {{
            try (ResourceResolver r = {LOGIN}) {{ r.getResource(\"/var/zoo/pen\").adaptTo(Pen.class).clear(); }} }} }}"
    );
    let pen = "@org.apache.sling.models.annotations.Model(adaptables = Resource.class) public class Pen {
        @org.apache.sling.models.annotations.injectorspecific.Self private Resource self;
        void clear() { self.adaptTo(ModifiableValueMap.class); } }";
    let classes = compiled(
        &[("zoo/Job", job), ("zoo/Pen", pen.to_owned())],
        &["org.apache.sling:org.apache.sling.models.api:1.3.8"],
    );
    let sandbox = Sandbox::new().file("core.jar", with_package(Jar::bundle("zoo.core"), &classes, ""));
    let service = &sandbox.json(&["privileges", "."]).value()["services"][0];
    assert!(needs(service).contains(&"jcr:modifyProperties /var/zoo/pen/**".to_owned()), "{service:#}");
}

#[test]
fn aem_calls_are_marked_and_make_nothing_unused() {
    let job = format!(
        "public class Job {{ ResourceResolverFactory f; com.day.cq.replication.Replicator replicator; void run() throws Exception {{
            try (ResourceResolver r = {LOGIN}) {{ replicator.replicate(r.adaptTo(javax.jcr.Session.class),
                com.day.cq.replication.ReplicationActionType.DELETE, \"/content/zoo/page\"); }} }} }}"
    );
    let classes = compiled(&[("zoo/Job", job)], &["com.adobe.aem:uber-jar:6.5.21"]);
    let project = granted(super::job(WRITE, ""), "allow jcr:read,crx:replicate,jcr:lockManagement on /content/zoo");
    let sandbox = project.sandbox().file("core.jar", with_package(Jar::bundle("zoo.core"), &classes, ""));
    let run = sandbox.json(&[".", "--target", "aem-6.5"]);
    let finding = run.fires("permission-missing", "warning", "lacks `jcr:removeNode` on `/content/zoo/page`");
    assert!(finding["help"].as_str().unwrap().contains("AEM's documentation"));
    run.quiet("permission-unused");
}

#[test]
fn past_the_budget_the_answer_is_incomplete() {
    let helper = |at: usize| {
        format!(
            "void h{at}(Resource it) {{ h{0}(it.getChild(\"a\")); h{0}(it.getChild(\"b\")); h{0}(it.getChild(\"c\")); }}",
            at + 1
        )
    };
    let members: String = (0..400).map(helper).chain(["void h400(Resource it) {}".to_owned()]).collect();
    let project = granted(job(r#"h0(r.getResource("/var/zoo"));"#, &members), "allow jcr:read,jcr:write on /var/zoo");
    assert_eq!(services(&project)[0]["ends"][0]["reason"], "it passes through more code than can be followed");
    project.check().quiet("permission-unused");
}

#[test]
fn an_adapter_factory_of_the_bundle_is_followed() {
    let factory = "implements org.apache.sling.api.adapter.AdapterFactory {
        public <T> T getAdapter(Object from, Class<T> to) { return to.cast(new Pen((Resource) from)); } }";
    let pen = "{ private final Resource own; Pen(Resource own) { this.own = own; } void clear() { own.adaptTo(ModifiableValueMap.class); } }";
    let project = job(r#"r.getResource("/var/zoo").adaptTo(Pen.class).clear();"#, "").class("Pen", pen);
    assert_eq!(services(&project)[0]["ends"][0]["reason"], "it is passed to `Resource.adaptTo`");
    let service = &services(&project.class("Pens", factory))[0];
    assert!(
        service["complete"] == true && needs(service).contains(&"jcr:modifyProperties /var/zoo".to_owned()),
        "{service:#}"
    );
}

/// An IDE can leave such a class in `target/classes`.
#[test]
fn a_method_that_did_not_compile_may_do_anything() {
    let broken =
        r#"void more() { throw new Error("Unresolved compilation problem: \n\tPen cannot be resolved to a type\n"); }"#;
    granted(job(WRITE, broken), "allow jcr:all on /var/zoo").check().quiet("permission-unused");
}
