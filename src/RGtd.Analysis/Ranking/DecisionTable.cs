namespace RGtd.Analysis;

/// <summary>A column of the user's that describes the state.</summary>
/// <param name="Name">What the file calls it.</param>
/// <param name="Words">For a column of text: its words, whose places stand in the table. Null for numbers.</param>
internal sealed record StateColumn(string Name, IReadOnlyList<string>? Words = null)
{
    /// <summary>A value of the table as the file had it.</summary>
    public string Spell(double value) => double.IsNaN(value) ? "blank" : Words?[(int)value] ?? Invariant($"{value}");
}

/// <summary>A policy to be ranked.</summary>
/// <param name="Name">What the user calls it.</param>
/// <param name="Chances">Its probabilities as [state][action], for the states of a table.</param>
internal sealed record Candidate(string Name, MatrixView Chances);

/// <summary>One logged decision.</summary>
/// <param name="State">Its state's row in the table.</param>
/// <param name="Action">The action's number.</param>
/// <param name="Reward">The reward.</param>
/// <param name="Next">The next state's row, or −1 on termination.</param>
/// <param name="Episode">The episode's number, from 0.</param>
internal readonly record struct Choice(int State, int Action, double Reward, int Next, int Episode)
{
    public bool Terminates => Next < 0;
}

/// <summary>A log in memory, with its raw columns and the candidates' probabilities. It knows no features.</summary>
internal sealed record DecisionTable
{
    public required StateColumn[] Columns { get; init; }

    /// <summary>The states as [state][column], with NaN for a blank. Each occurrence has a row of its own.</summary>
    public required MatrixView States { get; init; }

    public required string[] Actions { get; init; }

    /// <summary>Those of an episode are together and in order.</summary>
    public required Choice[] Steps { get; init; }

    /// <summary>For each episode, the state that it starts in; −1 if the log has only its later steps.</summary>
    public required int[] Starts { get; init; }

    /// <summary>For each state, the action that the behavior took there, or −1 if the log does not say.</summary>
    public required int[] Taken { get; init; }

    public required Candidate[] Candidates { get; init; }

    public int StartCount => Starts.Count(state => state >= 0);

    /// <summary>Whether a step begins where the one before it ended.</summary>
    public bool Follows(int step) => step > 0 && Steps[step - 1].Next == Steps[step].State;

    /// <summary>One column's value in the state of each step.</summary>
    public double[] ValuesOf(int column) => Array.ConvertAll(Steps, step => States[step.State, column]);

    /// <summary>The states that episodes start in.</summary>
    public int[] StartStates() => Array.FindAll(Starts, state => state >= 0);
}
