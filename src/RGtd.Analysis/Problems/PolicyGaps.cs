namespace RGtd.Analysis;

/// <summary>The actions that the target policy takes and the behavior policy does not.</summary>
internal sealed record PolicyGaps(int Count, int FirstState, int FirstAction)
{
    /// <summary>The gaps in the states that matter, or null if there are none.</summary>
    public static PolicyGaps? Find(double[][] target, double[][] behavior, Func<int, bool> matters)
    {
        (int State, int Action)[] gaps =
        [
            .. from state in Enumerable.Range(0, Math.Min(target.Length, behavior.Length))
               where matters(state)
               from action in Enumerable.Range(0, Math.Min(target[state].Length, behavior[state].Length))
               where target[state][action] > 0 && behavior[state][action] == 0
               select (state, action),
        ];
        return gaps.Length == 0 ? null : new(gaps.Length, gaps[0].State, gaps[0].Action);
    }
}
