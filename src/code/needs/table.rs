//! What the calls of Sling, JCR and AEM need of the session that they work with. A row for a whole name comes before
//! one with a `*`; otherwise the first row counts. A call that has no row ends the trail.

use super::row::Classes;
use super::row::Condition::*;
use super::row::Effect::*;
use super::row::{At, Effect, Position, Relative, Row, Start};
use crate::jcr::privilege::Privileges as P;
use crate::jvm::models::Names;

const THIS: At = At(Start::This, Relative::Itself);
const ROOT: At = At(Start::Root, Relative::Itself);
const ANYWHERE: At = At(Start::Anywhere, Relative::Itself);
const REPOSITORY: At = At(Start::Repository, Relative::Itself);
const HOME: At = below("/home");
const USERS: At = below("/home/users");
const GROUPS: At = below("/home/groups");
const TAGS: At = ANYWHERE;
const VERSIONS: At = below("/jcr:system/jcr:versionStorage");

const fn below(path: &'static str) -> At {
    At(Start::Tree(path), Relative::Itself)
}

const fn path(operand: Position) -> At {
    At(Start::Absolute(operand), Relative::Itself)
}

const fn object(operand: Position) -> At {
    At(Start::Object(operand), Relative::Itself)
}

const fn child(object: Position, name: Position) -> At {
    At(Start::Relative(object, name), Relative::Itself)
}

const fn query(operand: Position) -> At {
    At(Start::Query(operand), Relative::Itself)
}

/// On the parent, unless the node at that path is there already.
const fn if_absent(privileges: P, operand: Position) -> Effect {
    NeedsIfAbsent(privileges, path(operand).parent(), path(operand))
}

const ADD_TYPED: P = P::ADD_CHILDREN.with(P::NODE_TYPES);
const CREATE: P = ADD_TYPED.with(P::MODIFY);
const ORDER: P = P::ADD_CHILDREN.with(P::REMOVE_CHILDREN);
const EDIT: P = P::WRITE.with(P::NODE_TYPES).with(P::READ).with(P::VERSION).with(P::LOCK);
const ACLS: P = P::READ_ACL.with(P::MODIFY_ACL);

const RESOLVER: &str = "org/apache/sling/api/resource/ResourceResolver";
const RESOURCE: &str = "org/apache/sling/api/resource/*Resource org/apache/sling/api/resource/ResourceWrapper";
const RESOURCE_UTIL: &str = "org/apache/sling/api/resource/ResourceUtil";
const SESSION: &str = "javax/jcr/Session org/apache/jackrabbit/api/JackrabbitSession";
const WORKSPACE: &str = "javax/jcr/Workspace org/apache/jackrabbit/api/JackrabbitWorkspace";
const NODE: &str = "javax/jcr/Node javax/jcr/Item org/apache/jackrabbit/api/JackrabbitNode";
const PROPERTY: &str = "javax/jcr/Property";
const VERSION_MANAGER: &str = "javax/jcr/version/VersionManager";
const ACCESS_MANAGER: &str =
    "javax/jcr/security/AccessControlManager org/apache/jackrabbit/api/security/JackrabbitAccessControlManager";
const ACCESS_UTILS: &str = "org/apache/jackrabbit/commons/jackrabbit/authorization/AccessControlUtils";
const USER_MANAGER: &str = "org/apache/jackrabbit/api/security/user/UserManager";
const ACCOUNT: &str = "org/apache/jackrabbit/api/security/user/*";
const JCR_UTILS: &str = "org/apache/jackrabbit/commons/JcrUtils";
const JCR: &str = "javax/jcr/* org/apache/jackrabbit/api/*";

/// Objects of these classes act with the session that they came from, whatever they are handed.
pub static SELF_CONTAINED: Classes = Classes::new(|| {
    Names::new(
        "org/apache/sling/api/resource/*Resource */ResourceWrapper */ResourceResolver \
    javax/jcr/* org/apache/jackrabbit/api/* \
    com/day/cq/wcm/api/PageManager com/day/cq/tagging/TagManager */AssetManager",
    )
});

/// Their methods only move objects about, and hand them to callbacks.
pub static COLLECTIONS: Classes = Classes::new(|| {
    Names::new(
        "java/util/* java/lang/Iterable [* com/google/common/collect/* org/apache/commons/collections* \
    kotlin/collections/* kotlin/sequences/* */ObjectUtils */ArrayUtils",
    )
});
pub static CALLBACKS: Classes =
    Classes::new(|| Names::new("java/util/function/* java/util/concurrent/*Executor* java/util/Comparator"));

/// Results of these classes hold no session, or do nothing with it that needs a privilege.
pub static PLAIN: Classes = Classes::new(|| {
    Names::new(
        "java/lang/String java/lang/Boolean java/lang/Long java/lang/Integer java/util/Calendar java/util/Date \
    java/util/Locale java/io/* java/math/* java/security/* */ValueMap */ResourceMetadata */MetaDataMap */Status \
    javax/jcr/Value javax/jcr/Binary javax/jcr/ValueFactory javax/jcr/Repository javax/jcr/nodetype/*Definition \
    javax/jcr/nodetype/NodeType javax/jcr/nodetype/*Template javax/jcr/security/Privilege javax/jcr/security/*Policy \
    javax/jcr/security/*PolicyIterator */JackrabbitAccessControlList */ReplicationStatus */MailTemplate",
    )
});

#[rustfmt::skip]
pub const SLING_AND_JCR: &[Row] = &[
    // Resources
    (RESOLVER, "getResource(Ljava/lang/String;", &[Needs(P::READ, path(1)), Gives(path(1))]),
    (RESOLVER, "getResource", &[Needs(P::READ, child(1, 2)), Gives(child(1, 2))]),
    (RESOLVER, "resolve(Ljava/lang/String;", &[Perhaps(P::READ, path(1)), Gives(path(1))]),
    (RESOLVER, "resolve", &[Perhaps(P::READ, ANYWHERE), Gives(ANYWHERE)]),
    (RESOLVER, "map", &[Perhaps(P::READ, ANYWHERE)]),
    (RESOLVER, "listChildren getChildren hasChildren", &[Needs(P::READ, object(1).children()), Gives(object(1).children())]),
    (RESOLVER, "getParent", &[Perhaps(P::READ, object(1).parent()), Gives(object(1).parent())]),
    (RESOLVER, "findResources", &[Needs(P::READ, query(1)), Gives(query(1))]),
    (RESOLVER, "queryResources", &[Needs(P::READ, query(1))]),
    (RESOLVER, "create", &[
        Needs(P::ADD_CHILDREN, object(1)), NeedsIf(HasType(3), P::NODE_TYPES, object(1)),
        NeedsIf(HasNodeTypeAsResourceType(3), P::NODE_TYPES, object(1)), NeedsIf(HasProperty(3), P::MODIFY, child(1, 2)), Makes(child(1, 2)),
    ]),
    (RESOLVER, "delete", &[Needs(P::REMOVE, object(1)), Needs(P::REMOVE_CHILDREN, object(1).parent())]),
    (RESOLVER, "move", &[
        Needs(P::READ.with(P::REMOVE), path(1)), Needs(P::READ.with(P::REMOVE_CHILDREN), path(1).parent()),
        Needs(P::READ.with(ADD_TYPED), path(2)), Gives(path(2).children()),
    ]),
    (RESOLVER, "copy", &[
        Needs(P::READ, path(1).tree()), Needs(P::READ.with(ADD_TYPED), path(2)), Perhaps(P::MODIFY, path(2).children()), Gives(path(2).children()),
    ]),
    (RESOLVER, "orderBefore", &[Needs(ORDER, object(1))]),
    (RESOLVER, "clone", &[Ends]),
    (RESOLVER, "commit revert refresh close isLive hasChanges getUserID getSearchPath getAttribute getAttributeNames getPropertyMap \
                isResourceType getParentResourceType", &[]),
    (RESOURCE, "getChild", &[Needs(P::READ, child(0, 1)), Gives(child(0, 1))]),
    (RESOURCE, "listChildren getChildren hasChildren", &[Needs(P::READ, THIS.children()), Gives(THIS.children())]),
    (RESOURCE, "getParent", &[Perhaps(P::READ, THIS.parent()), Gives(THIS.parent())]),
    (RESOURCE, "getResourceResolver", &[Gives(ANYWHERE)]),
    (RESOURCE, "getPath getName getValueMap getResourceType getResourceSuperType getResourceMetadata isResourceType", &[]),
    (RESOURCE_UTIL, "getOrCreateResource(Lorg/apache/sling/api/resource/ResourceResolver;Ljava/lang/String;Ljava/lang/String;", &[
        Needs(P::READ, path(1).parent()), if_absent(P::ADD_CHILDREN, 1),
        When(NotNull(2), &if_absent(P::MODIFY, 1)), When(NamesNodeType(2), &if_absent(P::NODE_TYPES, 1)),
        When(NotNull(3), &Perhaps(P::MODIFY, path(1).parent())), When(NamesNodeType(3), &Perhaps(P::NODE_TYPES, path(1).parent())),
        Makes(path(1)),
    ]),
    (RESOURCE_UTIL, "getOrCreateResource", &[
        Needs(P::READ, path(1).parent()), if_absent(P::ADD_CHILDREN, 1), When(HasProperty(2), &if_absent(P::MODIFY, 1)),
        When(HasType(2), &if_absent(P::NODE_TYPES, 1)), When(HasNodeTypeAsResourceType(2), &if_absent(P::NODE_TYPES, 1)),
        When(NotNull(3), &Perhaps(P::MODIFY, path(1).parent())), When(NamesNodeType(3), &Perhaps(P::NODE_TYPES, path(1).parent())),
        Makes(path(1)),
    ]),
    ("org/apache/sling/api/resource/ResourceUtil$BatchResourceRemover", "delete", &[
        Needs(P::REMOVE, THIS), Needs(P::REMOVE_CHILDREN, THIS.parent()),
    ]),
    (RESOURCE_UTIL, "listChildren", &[Needs(P::READ, THIS.children()), Gives(THIS.children())]),
    (RESOURCE_UTIL, "getParent", &[Perhaps(P::READ, THIS.parent()), Gives(THIS.parent())]),
    (RESOURCE_UTIL, "getValueMap getName isA isNonExistingResource isSyntheticResource isStarResource", &[]),

    // Sessions
    (SESSION, "getNode getItem getNodeOrNull getItemOrNull", &[Needs(P::READ, path(1)), Gives(path(1))]),
    (SESSION, "getProperty getPropertyOrNull", &[Needs(P::READ, path(1).parent()), Gives(path(1).parent())]),
    (SESSION, "nodeExists itemExists propertyExists", &[Perhaps(P::READ, path(1))]),
    (SESSION, "getRootNode", &[Needs(P::READ, ROOT), Gives(ROOT)]),
    (SESSION, "getNodeByIdentifier getNodeByUUID", &[Needs(P::READ, ANYWHERE), Gives(ANYWHERE)]),
    (SESSION, "removeItem", &[Needs(P::READ, path(1)), Perhaps(P::REMOVE, path(1)), Perhaps(P::REMOVE_CHILDREN.with(P::READ).with(P::MODIFY), path(1).parent())]),
    ("javax/jcr/Session javax/jcr/Workspace org/apache/jackrabbit/api/Jackrabbit*", "move", &[
        Needs(P::READ.with(P::REMOVE), path(1)), Needs(P::READ.with(P::REMOVE_CHILDREN), path(1).parent()),
        Needs(P::READ.with(ADD_TYPED), path(2).parent()), Makes(path(2)),
    ]),
    (WORKSPACE, "copy(Ljava/lang/String;Ljava/lang/String;)", &[
        Needs(P::READ, path(1).tree()), Needs(P::READ.with(ADD_TYPED), path(2).parent()), Perhaps(P::MODIFY, path(2)), Makes(path(2)),
    ]),
    (JCR, "importXML", &[
        Needs(P::READ, path(1).parent()), Needs(P::READ.with(P::ADD_CHILDREN), path(1)), Perhaps(EDIT, path(1).tree()),
    ]),
    (SESSION, "exportSystemView exportDocumentView", &[Needs(P::READ, path(1).tree())]),
    (JCR, "hasPermission checkPermission hasPrivileges getPrivileges(Ljava/lang/String;", &[Perhaps(P::ALL, path(1))]),
    (SESSION, "impersonate hasCapability", &[Ends]),
    (JCR, "getWorkspace getSession getQueryManager getVersionManager getLockManager getObservationManager getNamespaceRegistry \
           getNodeTypeManager getAccessControlManager getUserManager getPrincipalManager getPrivilegeManager", &[Gives(ANYWHERE)]),
    (JCR, "save refresh logout autoSave skip hasNext removeEventListener setUserData privilegeFromName", &[]),

    // Nodes and properties
    (NODE, "getNode getNodeOrNull", &[Needs(P::READ, child(0, 1)), Gives(child(0, 1))]),
    (NODE, "getNodes", &[Needs(P::READ, THIS.children()), Gives(THIS.children())]),
    (NODE, "hasNode", &[Perhaps(P::READ, child(0, 1))]),
    (NODE, "hasNodes", &[Perhaps(P::READ, THIS.children())]),
    (NODE, "getProperty getPropertyOrNull getProperties", &[Perhaps(P::READ, THIS.tree()), Gives(THIS)]),
    (NODE, "hasProperty hasProperties", &[Perhaps(P::READ, THIS.tree())]),
    (NODE, "getParent", &[Needs(P::READ, THIS.parent()), Gives(THIS.parent())]),
    (NODE, "addNode(Ljava/lang/String;)", &[Needs(P::ADD_CHILDREN, child(0, 1).parent()), Makes(child(0, 1))]),
    (NODE, "addNode", &[
        Needs(P::ADD_CHILDREN, child(0, 1).parent()), NeedsIf(NotNull(2), P::NODE_TYPES, child(0, 1).parent()), Makes(child(0, 1)),
    ]),
    (NODE, "setProperty", &[Needs(P::MODIFY, THIS), Gives(THIS)]),
    ("javax/jcr/Node org/apache/jackrabbit/api/JackrabbitNode", "remove", &[Needs(P::REMOVE, THIS), Needs(P::REMOVE_CHILDREN, THIS.parent())]),
    ("javax/jcr/Item", "remove", &[Perhaps(P::REMOVE.with(P::MODIFY), THIS), Perhaps(P::REMOVE_CHILDREN, THIS.parent())]),
    (NODE, "rename", &[Needs(P::REMOVE, THIS), Needs(P::READ.with(ORDER).with(P::NODE_TYPES), THIS.parent())]),
    (NODE, "addMixin", &[Needs(P::NODE_TYPES, THIS), NeedsIf(IsVersionable(1), P::VERSION, THIS)]),
    (NODE, "removeMixin setPrimaryType setMixins", &[Needs(P::NODE_TYPES, THIS)]),
    (NODE, "canAddMixin", &[Perhaps(P::NODE_TYPES, THIS)]),
    (NODE, "orderBefore", &[Needs(ORDER, THIS)]),
    (NODE, "checkin checkout", &[Needs(P::VERSION, THIS), Gives(VERSIONS)]),
    (NODE, "restore(Ljava/lang/String; restore(Ljavax/jcr/version/Version;Z restoreByLabel", &[
        Needs(P::VERSION, THIS), Perhaps(P::READ, THIS.parent()), Perhaps(P::WRITE.with(P::NODE_TYPES), THIS.tree()),
    ]),
    (NODE, "lock unlock", &[Needs(P::LOCK, THIS)]),
    (PROPERTY, "setValue remove", &[Needs(P::MODIFY, THIS)]),
    (PROPERTY, "getParent", &[Gives(THIS)]),
    ("javax/jcr/*Iterator", "next nextNode nextProperty nextRow nextVersion", &[Gives(THIS)]),
    (VERSION_MANAGER, "checkin checkout checkpoint", &[Needs(P::READ.with(P::VERSION), path(1)), Gives(VERSIONS)]),
    (VERSION_MANAGER, "restore(Ljava/lang/String;Ljava/lang/String; restoreByLabel", &[
        Needs(P::READ.with(P::VERSION), path(1)), Perhaps(P::READ, path(1).parent()), Perhaps(P::WRITE.with(P::NODE_TYPES), path(1).tree()),
    ]),
    (VERSION_MANAGER, "getVersionHistory getBaseVersion", &[Needs(P::READ, path(1)), Gives(ANYWHERE)]),
    ("javax/jcr/version/VersionHistory", "removeVersion addVersionLabel removeVersionLabel", &[Needs(P::VERSION, ANYWHERE)]),
    ("javax/jcr/lock/LockManager", "lock unlock", &[Needs(P::READ.with(P::LOCK), path(1))]),
    (JCR, "isCheckedOut(Ljava/lang/String; isLocked(Ljava/lang/String; holdsLock(Ljava/lang/String;", &[Needs(P::READ, path(1))]),

    // Queries, events and registries
    ("javax/jcr/query/QueryManager", "createQuery", &[Needs(P::READ, query(1)), Gives(query(1))]),
    ("javax/jcr/query/*", "execute getNodes getRows getNode", &[Gives(THIS)]),
    ("javax/jcr/query/Query", "setLimit setOffset bindValue", &[]),
    ("javax/jcr/observation/ObservationManager", "addEventListener", &[Needs(P::READ, path(3).tree())]),
    ("javax/jcr/NamespaceRegistry", "registerNamespace", &[Needs(P::NAMESPACES, REPOSITORY)]),
    ("javax/jcr/nodetype/NodeTypeManager", "registerNodeType registerNodeTypes", &[Needs(P::TYPE_DEFINITIONS, REPOSITORY)]),
    ("org/apache/jackrabbit/api/security/authorization/PrivilegeManager", "registerPrivilege", &[Needs(P::PRIVILEGES, REPOSITORY)]),
    ("javax/jcr/nodetype/NodeTypeManager javax/jcr/NamespaceRegistry", "create* get* has*", &[]),

    // Access control
    (ACCESS_MANAGER, "getPolicies(Ljava/lang/String; getApplicablePolicies(Ljava/lang/String; getEffectivePolicies(Ljava/lang/String;",
        &[Needs(P::READ.with(P::READ_ACL), path(1))]),
    // A node's first ACL gives it a mixin.
    (ACCESS_MANAGER, "setPolicy", &[Needs(P::MODIFY_ACL, path(1)), Perhaps(P::NODE_TYPES, path(1))]),
    (ACCESS_MANAGER, "removePolicy", &[Needs(P::MODIFY_ACL, path(1))]),
    (ACCESS_MANAGER, "get*", &[Perhaps(P::READ.with(P::READ_ACL), ANYWHERE)]),
    (ACCESS_UTILS, "getAccessControlList", &[Needs(P::READ.with(P::READ_ACL), path(1))]),
    (ACCESS_UTILS, "addAccessControlEntry denyAllToEveryone grantAllToEveryone", &[Needs(P::READ.with(ACLS), path(1)), Perhaps(P::NODE_TYPES, path(1))]),
    (ACCESS_UTILS, "clear(Ljavax/jcr/Session;", &[Needs(P::READ.with(ACLS), path(1))]),
    (ACCESS_UTILS, "allow deny clear", &[Needs(ACLS, THIS), Perhaps(P::NODE_TYPES, THIS), Perhaps(P::READ, HOME)]),
    (ACCESS_UTILS, "privilegesFromNames getEveryonePrincipal", &[]),

    // Users and groups
    ("org/apache/sling/jcr/base/util/AccessControlUtil", "getUserManager getPrincipalManager getAccessControlManager", &[Gives(ANYWHERE)]),
    (USER_MANAGER, "getAuthorizable findAuthorizables", &[Needs(P::READ, HOME), Gives(HOME)]),
    (USER_MANAGER, "getAuthorizableByPath", &[Needs(P::READ, path(1)), Gives(path(1))]),
    // Oak may have to make folders for the new account.
    (USER_MANAGER, "createUser createSystemUser", &[Needs(P::READ.with(P::USERS), USERS), Perhaps(P::ADD_CHILDREN, USERS), Gives(USERS)]),
    (USER_MANAGER, "createGroup", &[Needs(P::READ.with(P::USERS), GROUPS), Perhaps(P::ADD_CHILDREN, GROUPS), Gives(GROUPS)]),
    (ACCOUNT, "addMember addMembers removeMember removeMembers", &[Needs(P::USERS, GROUPS)]),
    (ACCOUNT, "changePassword disable grantImpersonation revokeImpersonation", &[Needs(P::USERS, USERS)]),
    (ACCOUNT, "remove", &[Needs(P::USERS, THIS)]),
    (ACCOUNT, "setProperty", &[Needs(P::MODIFY, THIS), Perhaps(P::ADD_CHILDREN, THIS)]),
    (ACCOUNT, "removeProperty", &[Needs(P::MODIFY, THIS)]),
    ("org/apache/jackrabbit/api/security/*", "nextPrincipal memberOf declaredMemberOf get* has* is* find* allows", &[Perhaps(P::READ, HOME), Gives(HOME)]),

    // Jackrabbit's helpers
    (JCR_UTILS, "getNodeIfExists(Ljava/lang/String;", &[Perhaps(P::READ, path(0)), Gives(path(0))]),
    (JCR_UTILS, "getNodeIfExists", &[Perhaps(P::READ, child(0, 1)), Gives(child(0, 1))]),
    (JCR_UTILS, "getChildNodes", &[Needs(P::READ, THIS.children()), Gives(THIS.children())]),
    (JCR_UTILS, "getOrAddNode(Ljavax/jcr/Node;Ljava/lang/String;)", &[NeedsIfAbsent(P::ADD_CHILDREN, THIS, child(0, 1)), Makes(child(0, 1))]),
    (JCR_UTILS, "getOrAddNode getOrAddFolder", &[NeedsIfAbsent(ADD_TYPED, THIS, child(0, 1)), Makes(child(0, 1))]),
    (JCR_UTILS, "getOrCreateByPath(Ljava/lang/String;Ljava/lang/String;Ljavax/jcr/Session; getOrCreateUniqueByPath(Ljava/lang/String;", &[
        Needs(P::READ, path(0).parent()), if_absent(P::ADD_CHILDREN, 0), When(NotNull(1), &if_absent(P::NODE_TYPES, 0)), Makes(path(0)),
    ]),
    (JCR_UTILS, "getOrCreateByPath(Ljava/lang/String;", &[
        Needs(P::READ, path(0).parent()), if_absent(P::ADD_CHILDREN, 0), Perhaps(P::NODE_TYPES, path(0).parent()), Makes(path(0)),
    ]),
    (JCR_UTILS, "getOrCreateByPath getOrCreateUniqueByPath", &[NeedsIfAbsent(ADD_TYPED, child(0, 1).parent(), child(0, 1)), Makes(child(0, 1))]),
    (JCR_UTILS, "putFile", &[NeedsIfAbsent(ADD_TYPED, THIS, child(0, 1)), Needs(P::MODIFY, child(0, 1)), Makes(child(0, 1))]),
    (JCR_UTILS, "setLastModified", &[Needs(P::MODIFY, THIS.tree())]),
    (JCR_UTILS, "readFile getNodes getRows getProperties in getLastModified toString get*Property", &[Perhaps(P::READ, THIS.tree()), Gives(THIS)]),

    // What only looks at an object that has been read
    (JCR, "getAncestor getPrimaryItem getReferences getWeakReferences getNode getProperty getBaseVersion getVersionHistory getFrozenNode",
        &[Perhaps(P::READ, ANYWHERE), Gives(ANYWHERE)]),
    (JCR, "get* is* has*", &[Gives(THIS)]),
];

const PAGE_MANAGER: &str = "com/day/cq/wcm/api/PageManager";
const PAGE: &str = "com/day/cq/wcm/api/Page";
const ASSET_MANAGER: &str = "com/day/cq/dam/api/AssetManager com/adobe/granite/asset/api/AssetManager";
const ASSET: &str = "com/day/cq/dam/api/Asset com/day/cq/dam/api/Rendition com/adobe/granite/asset/api/*";
const TAG_MANAGER: &str = "com/day/cq/tagging/TagManager";
const JCR_UTIL: &str = "com/day/cq/commons/jcr/JcrUtil";
const WORKFLOWS: &str = "com/day/cq/workflow/* com/adobe/granite/workflow/*";
const FRAGMENTS: &str = "com/adobe/cq/dam/cfm/*";
const AEM_PACKAGES: &str =
    "com/day/cq/* com/adobe/granite/* com/adobe/cq/* com/adobe/aem/* org/apache/sling/caconfig/*";
pub static OF_AEM: Classes = Classes::new(|| Names::new(AEM_PACKAGES));

/// From Adobe's documentation and the nodes that a call is known to write. None can be run without AEM, so only what
/// cannot be otherwise is `Needs`.
#[rustfmt::skip]
pub const AEM: &[Row] = &[
    (PAGE_MANAGER, "getPage", &[Needs(P::READ, path(1)), Gives(path(1))]),
    (PAGE_MANAGER, "getContainingPage", &[Needs(P::READ, ANYWHERE), Gives(ANYWHERE)]),
    (PAGE_MANAGER, "create", &[
        Needs(P::READ.with(P::ADD_CHILDREN), path(1)), Perhaps(EDIT, path(1).tree()), Perhaps(P::READ, path(3)), Gives(path(1).children()),
    ]),
    (PAGE_MANAGER, "delete", &[Needs(P::REMOVE, object(1).tree()), Perhaps(EDIT.with(P::REPLICATE), object(1).parent())]),
    (PAGE_MANAGER, "copy move", &[Needs(P::ADD_CHILDREN, ANYWHERE), Perhaps(EDIT, ANYWHERE), Gives(ANYWHERE)]),
    (PAGE_MANAGER, "createRevision", &[Needs(P::VERSION, object(1).tree()), Perhaps(EDIT, object(1).tree())]),
    (PAGE_MANAGER, "order touch restore restoreTree", &[Perhaps(EDIT, ANYWHERE), Gives(ANYWHERE)]),
    (PAGE, "getContentResource()", &[Needs(P::READ, THIS.content()), Gives(THIS.content())]),
    (PAGE, "getContentResource listChildren", &[Needs(P::READ, THIS.children()), Gives(THIS.children())]),
    (PAGE, "getParent()", &[Perhaps(P::READ, THIS.parent()), Gives(THIS.parent())]),
    (PAGE, "lock unlock", &[Needs(P::LOCK, THIS.tree())]),
    (PAGE, "getPath getName getTitle getPageTitle getNavigationTitle getDescription getProperties getDepth getLastModified \
            getLastModifiedBy getVanityUrl hasChild hasContent isValid isHideInNav", &[Perhaps(P::READ, THIS.tree())]),

    (ASSET_MANAGER, "getAsset", &[Needs(P::READ, path(1)), Gives(path(1))]),
    (ASSET_MANAGER, "assetExists", &[Perhaps(P::READ, path(1))]),
    (ASSET_MANAGER, "createAsset createOrUpdateAsset createOrReplaceAsset", &[
        NeedsIfAbsent(P::ADD_CHILDREN, path(1).parent(), path(1)), Perhaps(EDIT, path(1).parent()), Makes(path(1)),
    ]),
    (ASSET_MANAGER, "removeAsset", &[Needs(P::REMOVE, path(1)), Perhaps(EDIT, path(1).parent())]),
    (ASSET_MANAGER, "moveAsset copyAsset", &[Needs(P::ADD_CHILDREN, path(2).parent()), Perhaps(EDIT, path(1).parent()), Perhaps(EDIT, path(2).parent())]),
    (ASSET_MANAGER, "createRevision", &[Needs(P::VERSION, object(1).tree()), Perhaps(EDIT, object(1).tree())]),
    (ASSET, "addRendition setRendition removeRendition setCurrentOriginal createRevision", &[Perhaps(EDIT, THIS.tree()), Gives(THIS.children())]),
    (ASSET, "get* list* is*", &[Perhaps(P::READ, THIS.tree()), Gives(THIS.tree())]),
    (FRAGMENTS, "setContent setValue setTitle setDescription setMetaData setTags createFragment createVariation", &[Perhaps(EDIT, ANYWHERE), Gives(ANYWHERE)]),

    (TAG_MANAGER, "resolve resolveByTitle", &[Needs(P::READ, TAGS), Gives(TAGS)]),
    (TAG_MANAGER, "createTag createTagByTitle", &[NeedsIfAbsent(P::ADD_CHILDREN, TAGS, TAGS), Perhaps(EDIT, TAGS), Gives(TAGS)]),
    (TAG_MANAGER, "deleteTag moveTag mergeTag", &[Perhaps(EDIT.with(P::REPLICATE), TAGS), Gives(TAGS)]),
    (TAG_MANAGER, "setTags", &[Needs(P::MODIFY, object(1).tree()), Perhaps(P::NODE_TYPES, object(1).tree())]),

    ("com/day/cq/replication/Replicator", "replicate", &[
        Needs(P::REPLICATE, path(3)), NeedsIf(IsDelete(2), P::REMOVE, path(3)), Perhaps(P::READ.with(P::MODIFY).with(P::VERSION), path(3).tree()),
    ]),
    ("com/day/cq/replication/Replicator", "checkPermission", &[Perhaps(P::REPLICATE, path(3))]),

    (WORKFLOWS, "getModel", &[Perhaps(P::READ, path(1))]),
    (WORKFLOWS, "newWorkflowData logout", &[]),
    (WORKFLOWS, "startWorkflow complete terminateWorkflow suspendWorkflow resumeWorkflow restartWorkflow updateWorkflowData delegateWorkItem",
        &[Perhaps(EDIT, below("/var/workflow")), Perhaps(P::READ, ANYWHERE)]),

    ("com/day/cq/search/QueryBuilder", "createQuery", &[Needs(P::READ, query(1)), Gives(query(1))]),
    ("com/day/cq/search/*", "setStart setHitsPerPage setExcerpt", &[]),
    ("com/day/cq/search/*", "get* has*", &[Gives(THIS)]),

    (JCR_UTIL, "createPath(Ljava/lang/String; createUniquePath", &[
        NeedsIfAbsent(P::ADD_CHILDREN, path(0).parent(), path(0)), Perhaps(CREATE.with(P::READ), path(0).parent()), Makes(path(0)),
    ]),
    (JCR_UTIL, "createPath createUniqueNode", &[Perhaps(CREATE.with(P::READ), THIS.tree()), Gives(THIS.children())]),
    (JCR_UTIL, "copy", &[Perhaps(P::READ, object(0).tree()), Perhaps(EDIT, object(1).tree()), Gives(object(1).children())]),
    (JCR_UTIL, "setProperty", &[Needs(P::MODIFY, THIS.tree())]),
    (JCR_UTIL, "createValidChildName", &[Perhaps(P::READ, THIS.children())]),

    ("com/day/cq/commons/mail/MailTemplate", "create(Ljava/lang/String;", &[Needs(P::READ, path(0).tree())]),
    ("com/day/cq/commons/inherit/*", "<init>", &[Perhaps(P::READ, ANYWHERE)]),
    ("com/day/cq/wcm/api/PageManagerFactory com/day/cq/tagging/JcrTagManagerFactory", "getPageManager getTagManager", &[Gives(ANYWHERE)]),
    (PAGE_MANAGER, "getTemplate", &[Perhaps(P::READ, path(1).tree()), Gives(path(1))]),
    (AEM_PACKAGES, "getPath() getName()", &[]),
    (AEM_PACKAGES, "getOrCreate*", &[Ends]),
    ("com/day/cq/commons/Externalizer", "*Link", &[Perhaps(P::READ, ANYWHERE)]),
    (AEM_PACKAGES, "get* is* has* list* find* can* resolve* contains* as* name size", &[Perhaps(P::READ, ANYWHERE), Gives(ANYWHERE)]),
];
