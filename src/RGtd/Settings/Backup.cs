namespace RGtd;

/// <summary>Which next action values a rule learns toward, where it learns action values.</summary>
public enum Backup
{
    /// <summary>That of the action which is taken next. With <c>td</c>, this is Sarsa.</summary>
    Sampled,

    /// <summary>Their mean under the ε-greedy behavior. With <c>td</c>, this is Expected Sarsa.</summary>
    Expected,

    /// <summary>The greatest. With <c>td</c>, this is Q-learning.</summary>
    Greedy,
}
