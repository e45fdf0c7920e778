namespace RGtd.Data;

/// <summary>A policy as [state][action], matched with a log. A terminal state's row may be zeros.</summary>
/// <param name="Rows">The probabilities.</param>
/// <param name="States">The rows' labels.</param>
/// <param name="Actions">The columns' labels.</param>
/// <param name="IsDeterministic">Whether it has only the actions that it takes, so that others have no chance.</param>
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
        RowSet rows = steps.Finished;
        LargeArray<int> states = States.PlacesOf(steps.All(Role.State), rows);
        LargeArray<int> actions = Actions.PlacesOf([action], IsDeterministic ? rows & action.Blanks : rows);
        if (IsDeterministic && rows.All(row => actions[row] < 0))
        {
            string taken = Actions.Places.ShowAll();
            throw steps.Source.Error($"the policy table takes only actions that the log never has: {taken}.");
        }

        double ChanceAt(int row) => actions[row] < 0 ? 0 : Rows[states[row]][actions[row]];
        return steps.Derive(name, row => states[row] < 0 ? double.NaN : ChanceAt(row));
    }
}
