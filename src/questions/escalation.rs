//! Finds who controls IAM, and who can gain control of it in a series of steps.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::methods::{METHODS, Method, Need};
use super::roster::{HeldPolicy, HolderList, Step};
use super::search::{AccountSearch, Hit};
use super::translation::Question;
use crate::access::{Refusal, Request};
use crate::messages::say;
use crate::model::{Holding, PrincipalId, PrincipalKind, Target};
use crate::review::Grants;
use crate::text::Lang;

/// Whoever may do all of one of these lists controls IAM.
const CONTROL: [[&str; 4]; 2] = [
    [
        "iam:users:createUser",
        "iam:permissions:addUserToGroup",
        "iam:permissions:grantRoleToGroup",
        "iam:roles:updateRole",
    ],
    [
        "iam:users:createUserV5",
        "iam:permissions:addUserToGroupV5",
        "iam:groups:attachPolicyV5",
        "iam:policies:createVersionV5",
    ],
];

/// System policies whose contents are not documented, but whose names say that they administer IAM.
const CONTROLLING_NAMES: [&str; 3] = ["IAM FullAccess", "AdministratorAccessPolicy", "IAMFullAccessPolicy"];

/// A resource that no policy names. A grant that reaches it reaches every resource of its type.
const UNNAMED: &str = "any-administrator";

/// How one principal comes to control IAM.
struct Path {
    can: Grants,
    held: HeldPolicy,
    steps: Vec<Step>,
}

/// The routes through which one action of a method is allowed on some resource.
struct Usable<'s> {
    method: &'static Method,
    action: &'static str,
    hits: Vec<Hit<'s>>,
}

struct PathFinder<'l, 'a, 's> {
    list: &'l HolderList<'a, 's>,
    search: &'a AccountSearch<'s>,
    paths: BTreeMap<PrincipalId, Path>,
    /// The services that each agency trusts, in lower case.
    services: HashMap<PrincipalId, Vec<String>>,
    /// Whether a grant allows an action on a resource, for a user of some name.
    answers: HashMap<(usize, &'static str, String, Option<String>), bool>,
}

pub(super) fn add_administrators(list: &mut HolderList<'_, '_>) -> Result<(), Refusal> {
    let search = list.search;
    let mut usable = Vec::new();
    for (method, &action) in
        METHODS.iter().flat_map(|method| method.actions.iter().map(move |action| (method, action)))
    {
        usable.push(Usable { method, action, hits: granted(search, action)? });
    }
    let mut finder = PathFinder {
        list,
        search,
        paths: BTreeMap::new(),
        services: trusted_services(search),
        answers: HashMap::new(),
    };
    let controlling = finder.controlling()?;
    // A path that is only possible must not take the place of a longer one that is certain.
    for least in [Grants::Yes, Grants::Unknown] {
        for (route, held) in &controlling {
            finder.add(*route, least, || held.clone(), Vec::new());
        }
        let mut newest: Vec<PrincipalId> = finder.paths.keys().copied().collect();
        loop {
            let known: HashSet<PrincipalId> = finder.paths.keys().copied().collect();
            usable.iter().for_each(|usable| finder.extend(usable, &newest, least));
            newest = finder.paths.keys().copied().filter(|id| !known.contains(id)).collect();
            if newest.is_empty() {
                break;
            }
        }
    }
    let paths = finder.paths;
    let found: HashSet<PrincipalId> = paths.keys().copied().collect();
    for (principal, Path { can, held, steps }) in paths {
        let entry = list.entry(principal, can);
        entry.holds.push(held);
        entry.steps = steps;
    }

    // A system policy of another service is not taken to control IAM.
    let request = Request::new(CONTROL[0][1]);
    for hit in search.run(&Question::new(&request)?).iter().filter(|hit| !hit.is_granted) {
        let policy = search.policy_of(hit);
        let name = policy.name().to_ascii_lowercase();
        let may_concern_iam = !policy.provenance.is_system()
            || ["iam", "security", "administratoraccess"].iter().any(|word| name.starts_with(word));
        if may_concern_iam
            && holding_of(search, hit.route).is_some_and(|(principal, _)| !found.contains(&principal))
        {
            list.add_hit(hit, &request);
        }
    }
    Ok(())
}

fn granted<'s>(search: &AccountSearch<'s>, action: &str) -> Result<Vec<Hit<'s>>, Refusal> {
    let mut hits = search
        .run_on(&Question::new(&Request::new(action))?, |policy| policy.is_read() && !policy.names_callers());
    hits.retain(|hit| hit.is_granted && search.routes[hit.route].holder.is_some());
    Ok(hits)
}

fn holding_of<'a, 's>(search: &'a AccountSearch<'s>, route: usize) -> Option<(PrincipalId, &'a Holding<'s>)> {
    search.routes[route].holder.as_ref().map(|(principal, holding)| (*principal, holding))
}

fn trusted_services(search: &AccountSearch<'_>) -> HashMap<PrincipalId, Vec<String>> {
    let mut services: HashMap<PrincipalId, Vec<String>> = HashMap::new();
    for link in &search.model.links {
        let trusted = search.model.principal(link.holder);
        if let (&Target::Role(agency, _), PrincipalKind::Service) = (&link.target, trusted.kind) {
            services.entry(agency).or_default().push(trusted.name.shown.to_ascii_lowercase());
        }
    }
    services
}

impl PathFinder<'_, '_, '_> {
    /// The routes that give control by themselves, the shortest first.
    fn controlling(&mut self) -> Result<Vec<(usize, HeldPolicy)>, Refusal> {
        let search = self.search;
        let is_named = |route: &usize| {
            let policy = search.model.policy(search.routes[*route].policy);
            policy.provenance.has_unknown_contents() && CONTROLLING_NAMES.contains(&policy.shown_name())
        };
        let mut routes: Vec<_> =
            (0..search.routes.len()).filter(is_named).map(|route| (route, self.list.held(route))).collect();
        let session_of = |hit: &Hit<'_>| {
            holding_of(search, hit.route)
                .map(|(principal, holding)| (principal, holding.session.map(|(role, _)| role)))
        };
        for actions in CONTROL {
            let mut allowed = Vec::new();
            for action in actions {
                let mut hits = granted(search, action)?;
                hits.retain(|hit| self.is_unrestricted(hit.route, action));
                allowed.push(hits);
            }
            let sessions: Vec<HashSet<_>> =
                allowed.iter().map(|hits| hits.iter().map(session_of).collect()).collect();
            let has_all = |hit: &&Hit<'_>| sessions.iter().all(|all| all.contains(&session_of(hit)));
            let request = Request::new(actions[0]);
            routes.extend(
                allowed[0].iter().filter(has_all).map(|hit| (hit.route, self.list.held_for(hit, &request))),
            );
        }
        routes.sort_by_cached_key(|(route, _)| self.hops(*route).len());
        Ok(routes)
    }

    /// Whether the grant reaches any resource of the action's type.
    fn is_unrestricted(&mut self, route: usize, action: &'static str) -> bool {
        let of_type = match action.split(':').nth(1).unwrap_or_default() {
            _ if action.contains("Group") => "group",
            "groups" => "group",
            "agencies" => "agency",
            "policies" | "roles" => "policy",
            _ => "user",
        };
        self.reaches(route, action, format!("iam::*:{of_type}:{UNNAMED}"))
    }

    fn reaches(&mut self, route: usize, action: &'static str, resource: String) -> bool {
        let search = self.search;
        // A grant may depend on who uses it, as in `user:${g:UserName}`.
        let text = search.model.policy(search.routes[route].policy).text();
        let is_personal =
            ["g:UserName", "g:UserId", "g:username", "g:userid"].iter().any(|key| text.contains(key));
        let holder = holding_of(search, route).map(|(principal, _)| search.model.principal(principal));
        let is_user = holder.is_some_and(|holder| holder.kind == PrincipalKind::User);
        let user = holder.filter(|_| is_personal && (is_user || text.contains("${g:")));
        let key = (search.grant_of(route), action, resource, user.map(ToString::to_string));
        *self.answers.entry(key).or_insert_with_key(|(_, _, resource, _)| {
            let request = Request::new(action).on(resource);
            let request = user.into_iter().fold(request, |request, user| {
                request.with("g:UserName", [&*user.name.shown]).with("g:UserId", [user.id()])
            });
            Question::new(&request).is_ok_and(|question| search.allows(route, &question))
        })
    }

    /// One step for each agency that is assumed on the route.
    fn hops(&self, route: usize) -> Vec<Step> {
        let (model, lang) = (self.search.model, self.list.lang);
        let links = holding_of(self.search, route).into_iter().flat_map(|(_, holding)| &holding.route);
        let hop = |link: &_| {
            let Target::Role(role, _) = model.link(*link).target else { return None };
            let role = model.principal(role);
            Some(Step {
                action: None,
                text: say!(lang, "assume {role}", "切换到 {role}"),
                is_inferred: false,
            })
        };
        links.filter_map(hop).collect()
    }

    fn certainty(&self, route: usize) -> Grants {
        if self.search.is_doubtful(route) || self.search.is_conditional(route) {
            Grants::Unknown
        } else {
            Grants::Yes
        }
    }

    /// Records that the holder of `route` controls IAM after `rest`, unless it has a path already.
    fn add(&mut self, route: usize, least: Grants, held: impl FnOnce() -> HeldPolicy, rest: Vec<Step>) {
        let Some((principal, _)) = holding_of(self.search, route) else { return };
        if self.certainty(route) >= least && !self.paths.contains_key(&principal) {
            self.paths.insert(
                principal,
                Path { can: least, held: held(), steps: [self.hops(route), rest].concat() },
            );
        }
    }

    /// Adds the paths that start with `usable`, and lead to control or to one of the `newest` principals that have it.
    fn extend(&mut self, usable: &Usable<'_>, newest: &[PrincipalId], least: Grants) {
        let Usable { method, action, hits } = usable;
        let (search, list) = (self.search, self.list);
        let words = list.lang.pick(method.words[0], method.words[1]);
        let mut targets: Vec<PrincipalId> =
            newest.iter().copied().filter(|&id| self.suits(id, method.needs)).collect();
        targets.sort_by_key(|id| self.paths[id].steps.len());
        for hit in hits {
            let Some((principal, _)) = holding_of(search, hit.route) else { continue };
            if self.paths.contains_key(&principal) || self.certainty(hit.route) < least {
                continue;
            }
            let Some(target) = self.target(hit.route, usable, &targets) else { continue };
            let text = target.map_or(words.into(), |id| match search.model.principal(id) {
                agency if agency.kind == PrincipalKind::Agency => format!("{words} {agency}"),
                other if &*other.name.shown == "admin" => words.into(),
                group if group.kind == PrincipalKind::Group => {
                    say!(list.lang, "join {group}", "加入 {group}")
                }
                user => say!(list.lang, "{words}: {user}", "{words}：{user}"),
            });
            let first = Step { action: Some(action.to_string()), text, is_inferred: method.is_inferred };
            let rest = target.into_iter().flat_map(|id| self.paths[&id].steps.clone());
            let steps = [first].into_iter().chain(rest).collect();
            self.add(hit.route, least, || list.held_for(hit, &Request::new(*action)), steps);
        }
    }

    fn suits(&self, id: PrincipalId, needs: Need) -> bool {
        let kind = self.search.model.principal(id).kind;
        let services = self.services.get(&id).map_or(&[][..], Vec::as_slice);
        match needs {
            Need::Nothing | Need::Own => false,
            Need::StrongerGroup => kind == PrincipalKind::Group,
            Need::StrongerUser => kind == PrincipalKind::User,
            Need::Agency => kind == PrincipalKind::Agency,
            Need::ServiceAgency => !services.is_empty(),
            Need::AgencyOf(words) => services.iter().any(|name| words.iter().any(|word| name.contains(word))),
        }
    }

    /// `None` if the grant does not permit the step. Otherwise the one of `targets` that the step leads to, if any.
    fn target(
        &mut self,
        route: usize,
        usable: &Usable<'_>,
        targets: &[PrincipalId],
    ) -> Option<Option<PrincipalId>> {
        let search = self.search;
        let action = usable.action;
        let (principal, holding) = holding_of(search, route)?;
        let actor = holding.session.map_or(principal, |(role, _)| role);
        let in_its_account =
            |id: &PrincipalId| search.model.principal(*id).account == search.model.principal(actor).account;
        let mut targets = targets.iter().copied().filter(in_its_account);
        let urn = |id: PrincipalId| search.model.principal(id).urn("*");
        match usable.method.needs {
            Need::Nothing => Some(None),
            Need::AgencyOf(_) => targets.next().map(Some),
            Need::Own | Need::StrongerGroup | Need::StrongerUser if self.is_unrestricted(route, action) => {
                Some(None)
            }
            Need::StrongerGroup if self.reaches(route, action, "iam::*:group:admin".into()) => Some(None),
            Need::Own => {
                let holdings = search.graph.holdings(actor);
                let links = holdings.iter().flat_map(|held| &held.route);
                let holders = links.map(|&link| urn(search.model.link(link).holder));
                let policies = holdings
                    .iter()
                    .map(|held| format!("iam::*:policy:{}", search.model.policy(held.policy).shown_name()));
                holders.chain(policies).any(|resource| self.reaches(route, action, resource)).then_some(None)
            }
            _ => targets.find(|&id| self.reaches(route, action, urn(id))).map(Some),
        }
    }
}
