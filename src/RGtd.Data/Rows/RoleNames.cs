namespace RGtd.Data;

/// <summary>The few names that decide how a file is laid out as rows, before any column is given a role.</summary>
internal static class RoleNames
{
    public static bool IsReward(string name) => Names.Key(name) is "reward" or "rewards" or "r" or "rew" or "rews";

    public static bool IsEpisode(string name) =>
        Names.Words(name) is ["episode" or "ep" or "eps" or "traj" or "trajectory"] or [_, "id" or "index"];

    /// <summary>Whether an array, or the group that it is in, describes states, of which a path has one more.</summary>
    public static bool DescribesStates(string name) => Names.Key(name.Split('.')[0])
        is "obs" or "observation" or "observations" or "state" or "states" or "s" or "x"
        or "phi" or "feature" or "features" or "info" or "infos";

    /// <summary>Whether a name is that of another's next state, as <c>next_obs</c> is for <c>obs</c>.</summary>
    public static bool IsNextOf(string name, string other)
    {
        string key = Names.Key(name);
        string stem = Names.Key(other);
        return key == "next" + stem || key == "new" + stem || key == stem + "next"
            || key == stem + "p" || key == stem + "prime";
    }

    /// <summary>Gym writes this flag only in the rows where it is set.</summary>
    public static bool IsSparseFlag(string name) =>
        Names.Key(name).EndsWith("timelimittruncated", StringComparison.Ordinal);

    /// <summary>Whether the caller knows a name, or the first of the columns that it is spread over.</summary>
    public static bool KnowsList(this Func<string, bool> isKnown, string name) => isKnown(name) || isKnown(name + "_0");
}
