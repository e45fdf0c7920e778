namespace RGtd.Data;

/// <summary>The names that the columns of a log go by, as keys in the sense of <see cref="Names.Key"/>.</summary>
internal static class ColumnNames
{
    /// <summary>For each role, its other names. The standard name outranks them, and those after a bar rank last.</summary>
    private static readonly Dictionary<string, string> Others = new()
    {
        ["state"] = "states s stateid idstatefrom | obs observation observations",
        ["next_state"] = "nextstates sp snext nexts sprime statenext newstate nextstateid idstateto | nextobs newobs obsnext nextobservation nextobservations",
        ["action"] = "actions a actionid idaction",
        ["reward"] = "rewards r rew",
        ["rho"] = "rhos ρ importanceratio importanceratios importanceweight importanceweights isratio isweight",
        ["target_prob"] = "targetprobs targetprobability targetprobabilities piprob pi",
        ["behavior_prob"] = "behaviorprobs behaviorprobability behaviourprob behaviourprobs behaviourprobability muprob mu loggingprob propensity propensities propensityscore pscore | actionprob actionprobs",
        ["terminated"] = "terminateds terminal terminals termination terminations isterminal isterminated | done dones isdone",
        ["truncated"] = "truncateds truncation truncations istruncated timeout timeouts timelimit timelimittruncated infotimelimittruncated infostimelimittruncated",
        ["episode"] = "episodes episodeid episodeindex epsid ep epid trajectory trajectoryid trajid",
        ["time"] = "t timestep timesteps step steps stepid stepindex stepnumber timeindex episodestep | timestamp",
        ["episode_end"] = "episodeends episodeterminal episodeterminals endofepisode islast",
        ["episode_start"] = "episodestarts isfirst",
    };

    private static readonly string[] RatioWords =
        "rho prob probs probability probabilities ratio ratios importance imp propensity logp logprob logprobs iw ips pi mu target behavior behaviour policy correction".Split(' ');

    private static readonly string[] EndWords = "done terminal term last end ended finished over absorbing dead died mask masks discount discounts continue continues".Split(' ');

    private static readonly string[] NextWords = "next nxt new prime succ successor to after following".Split(' ');

    // Beside these, "new" speaks of a policy and not of the next state.
    private static readonly string[] ChanceWords = ["p", "prob", "probability", "policy"];

    private static readonly string[] OwnerWords =
    [
        "env", "environment", "worker", "actor", "agent", "player", "run", "seed", "rollout", "trial", "traj", "game",
        "match", "session", "user", "customer", "patient", "subject", "participant", "stay", "icustay", "student",
    ];

    private static readonly string[] LabelEndings = ["", "id", "idx", "index", "number", "no", "name"];

    private static readonly HashSet<string> OwnerKeys =
        ["id", .. OwnerWords.SelectMany(word => LabelEndings.Select(ending => word + ending))];

    private static readonly HashSet<string> All = [.. Others.Keys.SelectMany(role => Ranks(role).SelectMany(rank => rank))];

    /// <summary>The stems under which one column of whole numbers is a state, and no feature.</summary>
    public static string[] StateStems { get; } = ["obs", "observation", "observations", "state", "states", "s"];

    public static string[] FeatureStems { get; } = ["phi", "feature", "features", "obs", "observation", "observations", "state", "states", "s", "x", "f"];

    public static IEnumerable<string> Roles => ["phi", "next_phi", .. Others.Keys, "clock"];

    public static string[][] Ranks(string role) =>
        [[Names.Key(role)], .. Others[role].Split('|').Select(rank => rank.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

    public static string[] NextStems(string stem) => ["next" + stem, stem + "next", "new" + stem, stem + "p", stem + "prime"];

    public static bool IsKnown(string name) => All.Contains(Names.Key(name))
        || ((Names.Numbered(name)?.Stem ?? Names.Key(name)) is var stem && FeatureStems.Any(known => known == stem || NextStems(known).Contains(stem)));

    /// <summary>Whether a column that was not recognized might hold importance ratios or the probabilities behind them.</summary>
    public static bool SuggestsRatio(string name) => Names.Key(name) is var key
        && (Names.Words(name).Intersect(RatioWords).Any() || key is "weight" or "weights" or "is" or "isw" or "w" || Names.Words(name) is ["p", _]
            || key.EndsWith("prob", StringComparison.Ordinal) || Names.IsNearMiss(key, "rho")
            || ((string[])["rho", "target_prob", "behavior_prob"]).Any(role => Suggests(name, role)));

    /// <summary>Whether a column that was not recognized might say where episodes end, one way round or the other.</summary>
    public static bool SuggestsEnd(string name) => Names.Words(name).Intersect(EndWords).Any();

    /// <summary>Whether a column that was not recognized might say whose episode a row is part of.</summary>
    public static bool SuggestsOwner(string name) => OwnerKeys.Contains(Names.Key(name));

    /// <summary>Whether a column that was not recognized might hold the next state.</summary>
    public static bool SuggestsNext(string name) => (Names.Words(name).Intersect(NextWords).Any() && !Names.Words(name).Intersect(ChanceWords).Any())
        || Suggests(name, "next_state")
        || StateStems.Contains(Names.Numbered(name)?.Stem);

    /// <summary>Whether a column that was not recognized is nearly one of a role's longer names.</summary>
    public static bool Suggests(string name, string role) => (Names.Numbered(name)?.Stem ?? Names.Key(name)) is var key
        && (Names.Words(name).Contains(role) || Ranks(role).SelectMany(rank => rank).Any(known => known.Length >= 7 && Names.IsNearMiss(key, known)));
}
