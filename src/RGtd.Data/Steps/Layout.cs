namespace RGtd.Data;

/// <summary>The parts of a step that a library may write on the row after the step's own.</summary>
[Flags]
internal enum Late
{
    Nothing = 0,

    /// <summary>The flags that say how the step ends its episode.</summary>
    Flags = 1,

    Reward = 2,

    /// <summary>The action, with its probabilities and its ratio.</summary>
    Action = 4,

    Step = Flags | Reward | Action,

    /// <summary>Whatever is under <c>infos</c>.</summary>
    Infos = 8,
}

/// <summary>What follows the last step of an episode.</summary>
internal enum AfterEnd
{
    /// <summary>The first step of the next.</summary>
    NextEpisode,

    /// <summary>A row that only shows the final state. Every episode has one, however it ends.</summary>
    FinalState,

    /// <summary>A step that only resets. It shows the final state, under either episode's label.</summary>
    Reset,

    /// <summary>More rows on which the flag stays set, up to the time limit.</summary>
    Lingering,
}

/// <summary>
/// Where one library puts the reward, the flags, the final state and its filler. <see cref="PlainLayout"/> reads
/// them all, and docs/layouts.md has the same table with its sources.
/// </summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Summary">What is special about it, as a short phrase.</param>
/// <param name="Late">What it writes on the row after a step's own.</param>
/// <param name="AfterEnd">What follows an episode's last step.</param>
/// <param name="ResetsAtOnce">Whether a last step has the state after the reset as its next.</param>
/// <param name="OutcomeGroup">The group whose reward and flags are the step's, as a key.</param>
/// <param name="Filler">What fills the rows that are no steps.</param>
internal sealed record Layout(
    string Name,
    string Summary,
    Late Late = Late.Nothing,
    AfterEnd AfterEnd = AfterEnd.NextEpisode,
    bool ResetsAtOnce = false,
    string? OutcomeGroup = null,
    double? Filler = null)
{
    public static IReadOnlyList<Layout> All { get; } =
    [
        new("plain", "each row is one whole step"),
        new("gymnasium-vector", "the row after an end is the reset step", AfterEnd: AfterEnd.Reset),
        new("gymnasium-same-step", "the next state of a last step is the next episode's first", ResetsAtOnce: true),
        new("ppo", "an end is flagged on the first row of the next episode", Late.Flags),
        new("rlds", "the flagged row only shows the final state", Late.Flags, AfterEnd.FinalState),
        new("dm-env", "the action and the reward are on the row that they led to", Late.Step, AfterEnd.FinalState),
        new("timestep", "the reward is on the row that it led to", Late.Flags | Late.Reward, AfterEnd.FinalState),
        new("torchrl", "a step's reward and flags are under next", OutcomeGroup: "next"),
        new("d4rl-antmaze", "the flag stays set at the goal", AfterEnd: AfterEnd.Lingering),
        new("minari", "an episode's first info is that of its reset", Late.Infos, AfterEnd.FinalState),
        new("tianshou", "slots that were never filled are zeros", Filler: 0),
    ];

    public static Layout Plain => All[0];

    /// <summary>Whether <c>step_type</c> and <c>discount</c> mean what they do in dm_env.</summary>
    public bool HasTimeSteps => Late.HasFlag(Late.Flags) && AfterEnd == AfterEnd.FinalState;

    /// <exception cref="ArgumentException">There is none of this name.</exception>
    public static Layout Named(string name)
    {
        string choices = string.Join(", ", All.Select(layout => layout.Name));
        return All.FirstOrDefault(layout => Names.Key(layout.Name) == Names.Key(name))
            ?? throw new ArgumentException($"{TextInput.Quote(name)} is not a layout. Choose from: {choices}.");
    }
}
