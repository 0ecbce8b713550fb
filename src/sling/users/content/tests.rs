//! What each way of defining users leaves in the model.

use testkit::Jar;
use testkit::package::{Package, docview};

use super::uuid;
use crate::load::{Request, load};
use crate::sling::users::{Grant, When};

const ENSURE: &str = "com.adobe.acs.commons.users.impl.EnsureServiceUser";

/// A line for each account, grant, membership and unseen thing. `@author` marks what only that instance has.
fn defined(name: &str, archive: Vec<u8>) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    testkit::write(&folder.path().join(name), archive);
    let inspection = load(
        &Request { paths: vec![folder.path().join(name)], min_sling_api: "2.5.0".to_owned(), ..Request::default() },
        &|_, _| {},
    );
    assert_eq!(inspection.problems, []);
    let all = &inspection.applications[0].users.defined;
    let marks = |when: &When| {
        let on = |mode| when.run_modes.matches(&[mode].into()).is_some();
        [if on("author") && !on("publish") { " @author" } else { "" }, if when.is_faulty { " !" } else { "" }].concat()
    };
    let accounts = all.accounts.iter().map(|it| {
        let ended = if it.ended_by.is_some() { " ended" } else { "" };
        format!("{:?} {} as {} in {}{ended}{}", it.kind, it.id.value, it.principal, it.folder, marks(&it.when))
    });
    let grants = all.grants.iter().map(|grant @ Grant { principal, path, privileges, when, .. }| {
        let verb = if grant.allows { "allow" } else { "deny" };
        let own = if grant.principal_based { " (own)" } else { "" };
        let limits: String =
            grant.restrictions.iter().map(|it| format!(" {}={}", it.name, it.values.join("|"))).collect();
        format!("{verb} {principal} {} on {path}{limits}{own}{}", privileges.join(","), marks(when))
    });
    let memberships = all.memberships.iter().map(|it| format!("{} joins {}", it.member, it.group));
    let unseen = all.unseen.iter().map(|it| format!("line {}: {}", it.place.position().unwrap().0, it.value));
    accounts.chain(grants).chain(memberships).chain(unseen).collect()
}

fn of_package(package: Package) -> Vec<String> {
    defined("content.zip", package.bytes())
}

fn of_file(path: &str, content: impl AsRef<[u8]>) -> Vec<String> {
    of_package(Package::new("p").root("/apps").file(path, content))
}

fn account(node_type: &str, id: &str, more: &str) -> String {
    let identity = format!("jcr:uuid='{}' rep:authorizableId='{id}' rep:principalName='{id}-p'", uuid(id));
    docview(&format!("jcr:primaryType='{node_type}' {identity} {more}"), "")
}

#[test]
fn users_groups_and_members() {
    let members = format!("rep:members='{{WeakReference}}[{},{},{}]'", uuid("a"), uuid("scripted"), uuid("sling-xss"));
    let script = "apps/x/config/org.apache.sling.jcr.repoinit.RepositoryInitializer~x.config";
    let package = (Package::new("p").root("/home").root("/apps"))
        .file("home/groups/g/.content.xml", account("rep:Group", "g", &members))
        .file("home/users/system/random/.content.xml", account("rep:SystemUser", "a", "rep:disabled='old'"))
        .file("home/users/system/wrong/.content.xml", account("nt:unstructured", "b", ""))
        .file(script, "scripts=[\"create service user scripted\"]");
    let mut found = of_package(package);
    found.retain(|line| !line.starts_with("SystemUser scripted"));
    let expected = [
        "Group g as g-p in /home/groups",
        "SystemUser a as a-p in /home/users/system ended",
        "SystemUser b as b-p in /home/users/system !",
        "a joins g",
        "scripted joins g",
        "sling-xss joins g",
    ];
    assert_eq!(found, expected);
}

#[test]
fn policies_grant_where_they_are_installed() {
    let entries = "<a jcr:primaryType='rep:GrantACE' rep:principalName='u' rep:privileges='{Name}[jcr:read,rep:write]'
                      rep:glob=''/>
                   <d jcr:primaryType='rep:DenyACE' rep:principalName='v' rep:privileges='{Name}[jcr:all]'>
                     <rep:restrictions jcr:primaryType='rep:Restrictions' rep:ntNames='{Name}[nt:file,nt:folder]'/>
                   </d>";
    let acl = docview("jcr:primaryType='rep:ACL'", entries);
    let run = |handling, root, file| {
        of_package(Package::new("p").property("acHandling", handling).root(root).file(file, &acl))
    };
    let on = |path| {
        [
            format!("allow u jcr:read,rep:write on {path} rep:glob="),
            format!("deny v jcr:all on {path} rep:ntNames=nt:file|nt:folder"),
        ]
    };
    assert_eq!(run("merge", "/apps/x", "apps/x/_rep_policy.xml"), on("/apps/x"));
    assert_eq!(run("merge", "/rep:policy", "_rep_policy.xml"), on("/"));
    assert_eq!(run("overwrite", "/rep:repoPolicy", "_rep_repoPolicy.xml"), on(":repository"));
    assert_eq!(run("ignore", "/apps/x", "apps/x/_rep_policy.xml"), [""; 0]);
    assert_eq!(run("merge", "/apps/x/below", "apps/x/_rep_policy.xml"), [""; 0]);
}

#[test]
fn a_principal_policy() {
    let entries =
        "<a jcr:primaryType='rep:PrincipalEntry' rep:effectivePath='/content' rep:privileges='{Name}[jcr:read]'/>
                   <b jcr:primaryType='rep:PrincipalEntry' rep:effectivePath='' rep:privileges='{Name}[jcr:all]'/>";
    let policy = docview("jcr:primaryType='rep:PrincipalPolicy' rep:principalName='u-p'", entries);
    let package = (Package::new("p").property("acHandling", "merge").root("/home/users/system/sling/u"))
        .file("home/users/system/sling/u/.content.xml", account("rep:SystemUser", "u", ""))
        .file("home/users/system/sling/u/_rep_principalPolicy.xml", policy);
    let expected = [
        "SystemUser u as u-p in /home/users/system/sling",
        "allow u-p jcr:read on /content (own)",
        "allow u-p jcr:all on :repository (own)",
    ];
    assert_eq!(of_package(package), expected);
}

/// The entries are those that a running Sling made of this descriptor.
#[test]
fn the_security_keys_of_a_descriptor() {
    let descriptor = "{'security:principals':[{'name':'ann','password':'x'},{'name':'editors','isgroup':true,'members':['ann']}],
        'security:acl':[{'principal':'u','granted':['jcr:read'],'denied':['jcr:write'],'restrictions':{'rep:glob':'/a'}},
        {'principal':'ann','privileges':{'jcr:read':{'allow':true},'jcr:removeNode':{'deny':{'rep:ntNames':['nt:file','nt:folder']}}}}]}";
    let jar = Jar::bundle("b").header("Sling-Initial-Content", "c;path:=/apps").file("c/x.json", descriptor);
    let expected = [
        "User ann as ann in /home/users",
        "Group editors as editors in /home/groups",
        "allow u jcr:read on /apps/x rep:glob=/a",
        "deny u jcr:write on /apps/x rep:glob=/a",
        "allow ann jcr:read on /apps/x",
        "deny ann jcr:removeNode on /apps/x rep:ntNames=nt:file|nt:folder",
        "ann joins editors",
    ];
    assert_eq!(defined("b.jar", jar.bytes()), expected);
}

#[test]
fn ensure_service_user_in_every_format() {
    let ace = "type=allow;privileges=jcr:read,rep:write;path=/content;rep:glob=/a*";
    let node =
        format!("jcr:primaryType='sling:OsgiConfig' principalName='acme/u' aces='[{}]'", ace.replace(',', "\\,"));
    for (ending, content) in [
        ("-u.xml", docview(&node, "")),
        ("~u.cfg.json", format!(r#"{{"principalName":"acme/u","aces":["{ace}","type=allow;path=/no-privilege"]}}"#)),
        ("-u.config", format!("principalName=\"/home/users/system/acme/u\"\naces=[\"{}\"]", ace.replace('=', "\\="))),
        ("-u.cfg", format!("principalName=/acme/u\noperation=ADD\naces={ace}")),
    ] {
        let expected = [
            "SystemUser u as u in /home/users/system/acme @author",
            "allow u jcr:read,rep:write on /content rep:glob=/a* @author",
        ];
        assert_eq!(of_file(&format!("apps/x/config.author/{ENSURE}{ending}"), content), expected, "{ending}");
    }
}

#[test]
fn ensure_service_user_that_creates_nothing() {
    let run = |folder, content| of_file(&format!("apps/x/{folder}/{ENSURE}-u.cfg"), content);
    assert_eq!(run("config", "principalName=u"), ["SystemUser u as u in /home/users/system"]);
    assert_eq!(run("data", "principalName=u"), [""; 0]);
    assert_eq!(run("config", "principalName=u\noperation=remove"), [""; 0]);
    assert_eq!(run("config", "principalName=/home/users/system/u"), [""; 0]);
    assert_eq!(
        run("config", "principalName=$[env:U]"),
        ["line 1: an ACS AEM Commons configuration with a placeholder"]
    );
}

const YAML: &str = "# Größen\n\
- group_config:
    - readers:
        - members: old
- user_config:
    - u:
        - isSystemUser: true
          path: acme
          isMemberOf: readers, administrators
    - old:
        - isSystemUser: true
          path: system/acme/
          disabled: retired
    - person:
        - password: secret
- ace_config:
    - u:
        - path: /content/
          permission: allow
          actions: read,delete
          privileges: rep:write
          repGlob: ''
        - permission: deny
          privileges: jcr:namespaceManagement
          restrictions:
            rep:ntNames: nt:file,nt:folder
";

#[test]
fn the_ac_tool() {
    let expected = [
        "Group readers as readers in /home/groups @author",
        "SystemUser u as u in /home/users/system/acme @author",
        "SystemUser old as old in /home/users/system/acme ended @author",
        "User person as person in /home/users @author",
        "allow u jcr:read,jcr:removeChildNodes,jcr:removeNode,rep:write on /content rep:glob= @author",
        "deny u jcr:namespaceManagement on :repository rep:ntNames=nt:file|nt:folder @author",
        "old joins readers",
        "u joins readers",
        "u joins administrators",
    ];
    for text in [YAML.to_owned(), format!("\u{feff}{YAML}"), YAML.replace('\n', "\r\n")] {
        assert_eq!(of_file("apps/x/acl.author/users.yaml", text), expected);
    }
    assert_eq!(of_file("apps/x/api.yaml", "paths: [user_config]"), [""; 0]);
}

#[test]
fn what_only_the_ac_tool_can_work_out_is_unseen() {
    let run = |item: &str| {
        of_file(
            "apps/x/a.yaml",
            format!("# ü€\n- DEF x=\"1\"\n- user_config:\n  - &a u: [isSystemUser: yes]\n  - {item}"),
        )
    };
    let known = "SystemUser u as u in /home/users/system";
    for item in
        ["FOR n IN CHILDREN OF /a:\n    - s-${n}: [isSystemUser: true]", "IF ${x}:\n    - v: []", "s-${y}: []", "v: *a"]
    {
        assert_eq!(run(item), [known, "line 5: a template of the AC Tool"], "{item}");
    }
    assert_eq!(run("DEF y=${x}"), [known]);
    let loops: String =
        (0..30).map(|depth| format!("FOR n{depth} IN [a, b, c]:\n{}  - ", "  ".repeat(depth + 1))).collect();
    assert!(run(&format!("{loops}DEF x=\"${{x}}${{x}}\"")).last().unwrap().ends_with("a template of the AC Tool"));
    assert!(run("v: ]")[0].starts_with("line 5: an AC Tool file that does not parse"));
    let utf16: Vec<u8> = format!("\u{feff}{YAML}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(of_file("apps/x/a.yaml", utf16), ["line 1: an AC Tool file that does not parse (it is not in UTF-8)"]);
}
