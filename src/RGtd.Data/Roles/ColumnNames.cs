namespace RGtd.Data;

/// <summary>
/// The names that the columns of a log go by, as keys in the sense of <see cref="Names.Key"/>. The readers of formats
/// also ask here, where the way that a file is laid out as rows depends on a name.
/// </summary>
internal static class ColumnNames
{
    // For each role, its other names. The standard name outranks them, and those after a bar rank last.
    private static readonly Dictionary<Role, string> Others = new()
    {
        [Role.State] = "states s stateid idstatefrom | obs observation observations",
        [Role.NextState] = "nextstates sp snext nexts sprime statenext newstate nextstateid idstateto"
            + " | nextobs newobs obsnext nextobservation nextobservations",
        [Role.Action] = "actions a actionid idaction | act acts",
        [Role.Reward] = "rewards r rew | rews",
        [Role.Cost] = "costs",
        [Role.TargetAction] = "targetactions recommendedaction",
        [Role.Rho] = "rhos ρ importanceratio importanceratios importanceweight importanceweights isratio isweight",
        [Role.TargetProb] = "targetprobs targetprobability targetprobabilities piprob pi",
        [Role.BehaviorProb] = "behaviorprobs behaviorprobability behaviourprob behaviourprobs behaviourprobability"
            + " muprob mu loggingprob propensity propensities propensityscore pscore | actionprob actionprobs",
        [Role.Terminated] = "terminateds terminal terminals termination terminations isterminal isterminated"
            + " | done dones isdone",
        [Role.Continues] = "notdone notdones nonterminal notterminal notterminated",
        [Role.Truncated] = "truncateds truncation truncations istruncated timeout timeouts timelimit"
            + " timelimittruncated infotimelimittruncated infostimelimittruncated",
        [Role.Episode] = "episodes episodeid episodeindex epsid ep epid trajectory trajectoryid trajid"
            + " | trajids collectortrajids",
        [Role.Time] = "t timestep timesteps step steps stepid stepindex stepnumber timeindex episodestep | timestamp",
        [Role.EpisodeEnd] = "episodeends episodeterminal episodeterminals endofepisode islast",
        [Role.EpisodeStart] = "episodestarts isfirst",
    };

    private static readonly Role[] RatioRoles = [Role.Rho, Role.TargetProb, Role.BehaviorProb];

    private static readonly string[] RatioWords =
    [
        "rho", "prob", "probs", "probability", "probabilities", "ratio", "ratios", "importance", "imp", "propensity",
        "logp", "logprob", "logprobs", "iw", "ips", "pi", "mu", "target", "behavior", "behaviour", "policy",
        "correction", "ipw", "iptw", "likelihood",
    ];

    private static readonly string[] EndWords =
        ["done", "terminal", "term", "last", "end", "ended", "finished", "over", "absorbing", "dead", "died"];

    private static readonly string[] GoOnWords =
        ["mask", "masks", "discount", "discounts", "cont", "continue", "continues", "alive", "not", "nonterminal"];

    private static readonly string[] NextWords = "next nxt new prime succ successor to after following".Split(' ');

    // Beside these, "new" speaks of a policy and not of the next state.
    private static readonly string[] ChanceWords = ["p", "prob", "probability", "policy"];

    private static readonly string[] OwnerWords =
    [
        "env", "environment", "worker", "actor", "agent", "player", "run", "seed", "rollout", "trial", "traj", "game",
        "match", "session", "user", "customer", "patient", "subject", "participant", "stay", "icustay", "student",
        "machine", "device", "account", "client", "member", "person", "vehicle", "unit",
    ];

    private static readonly string[] LabelEndings = ["", "id", "idx", "index", "number", "no", "name"];

    private static readonly HashSet<string> OwnerKeys =
        ["id", .. OwnerWords.SelectMany(word => LabelEndings.Select(ending => word + ending))];

    private static readonly Dictionary<Role, string[]> KeysByRole =
        Others.Keys.ToDictionary(role => role, role => Ranks(role).SelectMany(rank => rank).ToArray());

    private static readonly HashSet<string> All =
        [.. KeysByRole.Values.SelectMany(keys => keys), "nextreward", "nextterminated", "nexttruncated", "nextdone"];

    /// <summary>The stems under which one column of whole numbers is a state, and no feature.</summary>
    public static string[] StateStems { get; } = ["obs", "observation", "observations", "state", "states", "s"];

    public static string[] FeatureStems { get; } = ["phi", "feature", "features", .. StateStems, "x", "f"];

    /// <summary>The keys of a role, the likeliest first. One that only <c>--column</c> can give has none.</summary>
    public static string[][] Ranks(Role role)
    {
        static string[] Keys(string rank) => rank.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return Others.TryGetValue(role, out string? others)
            ? [[Names.Key(role.Name())], .. others.Split('|').Select(Keys)]
            : [];
    }

    public static string[] NextStems(string stem) =>
        ["next" + stem, stem + "next", "new" + stem, stem + "p", stem + "prime"];

    /// <summary>Whether a name is one of a role's.</summary>
    public static bool Is(string name, Role role) => KeysByRole[role].Contains(Names.Key(name));

    public static bool IsKnown(string name)
    {
        string stem = StemOf(name);
        bool isFeature = FeatureStems.Any(known => known == stem || NextStems(known).Contains(stem));
        return isFeature || All.Contains(Names.Key(name));
    }

    /// <summary>Whether the caller knows a name, or the first of the columns that it is spread over.</summary>
    public static bool KnowsList(this Func<string, bool> isKnown, string name) => isKnown(name) || isKnown(name + "_0");

    /// <summary>Whether a name is that of another's next state, as <c>next_obs</c> is for <c>obs</c>.</summary>
    public static bool IsNextOf(string name, string other) => NextStems(Names.Key(other)).Contains(Names.Key(name));

    /// <summary>Whether an array, or the group that it is in, describes states, of which a path has one more.</summary>
    public static bool DescribesStates(string name)
    {
        string group = Names.Key(name.Split('.')[0]);
        return group is "info" or "infos" || FeatureStems.Contains(group);
    }

    /// <summary>Whether a key may have one value for a whole episode, under our names or the user's.</summary>
    public static bool MayLabelEpisodes(string name) =>
        Is(name, Role.Episode) || Names.Words(name) is ["eps" or "traj"] or [_, "id" or "index"];

    /// <summary>Gym writes this flag only in the rows where it is set.</summary>
    public static bool IsSparseFlag(string name) =>
        Names.Key(name).EndsWith("timelimittruncated", StringComparison.Ordinal);

    /// <summary>Whether an unknown column might hold importance ratios or the probabilities behind them.</summary>
    public static bool SuggestsRatio(string name)
    {
        string key = Names.Key(name);
        string[] words = Names.Words(name);
        bool isWeight = key is "weight" or "weights" or "is" or "isw" or "w";
        bool isChance = words is ["p", _] || key.EndsWith("prob", StringComparison.Ordinal);
        bool isNearMiss = Names.IsNearMiss(key, "rho") || RatioRoles.Any(role => Suggests(name, role));
        return isWeight || isChance || isNearMiss || words.Intersect(RatioWords).Any();
    }

    /// <summary>Whether an unknown column might say where episodes end, one way round or the other.</summary>
    public static bool SuggestsEnd(string name) => Names.Words(name).Intersect(EndWords).Any() || SuggestsGoingOn(name);

    /// <summary>Whether a column might be a flag that is 0 where an episode ends.</summary>
    public static bool SuggestsGoingOn(string name) => Names.Words(name).Intersect(GoOnWords).Any();

    /// <summary>Whether a column might be one of which less is better.</summary>
    public static bool SuggestsCost(string name) => Names.Words(name)
        is [not ("neg" or "negative" or "minus"), ..]
        and [.., "cost" or "costs" or "loss" or "losses" or "regret" or "expense" or "expenses"];

    public static bool IsInfo(string name) => name.StartsWith("infos.", StringComparison.Ordinal);

    /// <summary>Whether an unknown column might say whose episode a row is part of.</summary>
    public static bool SuggestsOwner(string name) => OwnerKeys.Contains(Names.Key(name));

    /// <summary>Whether a column is named as a number of owners, as n_users and patient_count are.</summary>
    public static bool SuggestsHeadCount(string name) => Names.Words(name) switch
    {
        ["n" or "num" or "number" or "count", .., var owners] => OwnerWords.Contains(owners.TrimEnd('s')),
        [var owner, "count"] => OwnerWords.Contains(owner),
        _ => false,
    };

    /// <summary>Whether an unknown column might hold the next state.</summary>
    public static bool SuggestsNext(string name)
    {
        string[] words = Names.Words(name);
        bool saysNext = words.Intersect(NextWords).Any() && !words.Intersect(ChanceWords).Any();
        return saysNext || Suggests(name, Role.NextState) || StateStems.Contains(Names.Numbered(name)?.Stem);
    }

    /// <summary>Whether an unknown column is nearly one of a role's longer names.</summary>
    public static bool Suggests(string name, Role role)
    {
        string stem = StemOf(name);
        bool isNearMiss = KeysByRole[role].Any(known => known.Length >= 7 && Names.IsNearMiss(stem, known));
        return isNearMiss || Names.Words(name).Contains(role.Name());
    }

    private static string StemOf(string name) => Names.Numbered(name)?.Stem ?? Names.Key(name);
}
