namespace RGtd.Data;

/// <summary>A policy as [state][action], matched with a log. A terminal state's row may be zeros.</summary>
/// <param name="Rows">The probabilities.</param>
/// <param name="States">The rows' labels.</param>
/// <param name="Actions">The columns' labels.</param>
/// <param name="IsDeterministic">Whether the table has only the actions that it takes, so that any other has no chance.</param>
internal sealed record PolicyTable(double[][] Rows, TableAxis States, TableAxis Actions, bool IsDeterministic)
{
    public static PolicyTable Load(string path, InputFiles files, TableAxes axes, int? expectedRows = null)
    {
        ArrayFile file = ArrayFile.Load(path, files, isPolicy: true);
        NumberArray table = file.Choices ?? axes.Read(file, new() { ExpectedRows = expectedRows, IsPolicy = true });
        TableAxis states = axes.States(table, "policy table");
        TableAxis actions = file.Choices is null ? axes.Actions(table) : new(new(table.ColumnLabels!), "an action");
        double[] Normalized(double[] row, int state) => row.All(chance => chance == 0)
            ? row
            : Probabilities.Normalize(row, row.Length, $"the row of state {states.Places.LabelOf(state)}");
        try
        {
            return new([.. table.Rows().Select(Normalized)], states, actions, file.Choices is not null);
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException($"{table.Source}: {error.Message}", error);
        }
    }

    /// <summary>The probability of each row's action.</summary>
    public Series ChancesOf(Steps steps, string name)
    {
        Series action = steps.Action!;
        bool IsStep(int row) => !steps.Is(row, StepMarks.Unfinished);
        LargeArray<int> states = States.PlacesOf(steps.All(Role.State), IsStep);
        LargeArray<int> actions = Actions.PlacesOf([action], row => IsStep(row) && (!IsDeterministic || action.IsBlank(row)));
        if (IsDeterministic && !steps.Finished.Any(row => actions[row] >= 0))
        {
            throw steps.Source.Error($"the policy table takes only actions that the log never has: {Actions.Places.ShowAll()}.");
        }

        return steps.Derive(name, row => states[row] < 0 ? double.NaN : actions[row] < 0 ? 0 : Rows[states[row]][actions[row]]);
    }
}
