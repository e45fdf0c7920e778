namespace RGtd.Data;

/// <summary>Reads what the candidates would do in each row: from columns, from a table, or always one action.</summary>
internal sealed class CandidateChances(Steps steps, Numbering actions)
{
    // Probabilities that were written with three digits may miss 1 by this much for each action.
    private const double Rounding = 5.1e-4;

    /// <summary>The steps, with what the tables have left in doubt.</summary>
    public Steps Steps { get; private set; } = steps;

    /// <param name="candidate">Its columns.</param>
    /// <param name="rowAt">The rows that are wanted.</param>
    public Candidate Of(CandidateColumns candidate, int[] rowAt)
    {
        // A row that only shows a terminal state, or has no reward, need not say what the candidates would do.
        RowSet Needed(RowSet left, Series column) => left - (column.Blanks & Steps.Reward.Blanks);
        RowSet rows = candidate.Columns.Aggregate(Steps.NeedingState, Needed);
        string given = candidate.Source.Given ?? candidate.Source.Name;
        Choices found = candidate switch
        {
            { Actions: { } named } => OfProbabilities(candidate, named),
            { Columns: [var column] } =>
                OfActions(candidate, column.PresentIn(rows).Labels, row => column.Groups.Codes[row]),
            _ when actions.Find(given) >= 0 => OfActions(candidate, [given], _ => 0),
            { Source.Given: not null } => Path.HasExtension(given) || Path.Exists(given)
                ? OfTable(given, rows)
                : throw Unlogged(candidate, given),
            _ => throw Steps.Source.Error($"the candidate {candidate.Quoted} has no columns, and is no logged action. "
                + "It needs a column of that name with its action, or one for each action, such as "
                + $"{TextInput.Quote(candidate.Source.Name + "_ACTION")}, with its probability. For a policy table, "
                + $"give NAME=FILE. The actions are {actions.ShowAll()}, and the columns "
                + $"{TextInput.Quote(Steps.Source.Columns.Select(each => each.Name), most: 30)}."),
        };

        // The ways of choosing are numbered from 1 as they first occur.
        int[] places = [.. found.Actions.Select(actions.Find)];
        MatrixView choices = MatrixView.Zeros(found.Count, actions.Count);
        var numbers = new int[found.Count];
        var choiceOf = new int[Steps.Count];
        int count = 0;
        foreach (int row in rows)
        {
            ref int number = ref numbers[found.KeyOf(row)];
            double[] chances = number == 0 ? found.ChancesAt(row) : [];
            number = number == 0 ? ++count : number;
            choiceOf[row] = number - 1;
            for (int own = 0; own < chances.Length; own++)
            {
                if (chances[own] > 0)
                {
                    int action = places[own] >= 0 ? places[own] : throw Unlogged(candidate, found.Actions[own]);
                    choices[number - 1, action] += chances[own];
                }
            }
        }

        return new(candidate.Source.Name, choices.SomeRows(0, count), Array.ConvertAll(rowAt, row => choiceOf[row]));
    }

    private Choices OfActions(CandidateColumns candidate, string[] labels, Func<int, int> placeOf)
    {
        double[] ChancesAt(int row) => [.. labels.Select((_, place) => place == placeOf(row) ? 1.0 : 0)];
        return labels.Length > 2 * CandidateLog.MostActions
            ? throw Unlogged(candidate, labels.First(label => label is not "" && actions.Find(label) < 0))
            : new(labels, labels.Length, placeOf, ChancesAt);
    }

    private Choices OfProbabilities(CandidateColumns candidate, string[] named)
    {
        if (Enumerable.Range(0, actions.Count).Except(named.Select(actions.Find)).ToArray() is [var lacking, ..])
        {
            string column = TextInput.Quote($"{candidate.Source.Name}_{actions.LabelOf(lacking)}");
            throw Steps.Source.Error($"the candidate {candidate.Quoted} has no column for the logged action "
                + $"{actions.Show(lacking)}. Add {column}, with 0 where it would not take it. To always take one "
                + "action, give NAME=ACTION.");
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        double[] ChancesAt(int row)
        {
            const string Advice =
                "a probability. If this column is not the candidate's, name it in --column phi or --ignore";
            var chances = new double[named.Length];
            double sum = 0;
            for (int place = 0; place < chances.Length; place++)
            {
                Series column = candidate.Columns[place];
                chances[place] = Probabilities.Clean(column[row]);
                sum += chances[place] is >= 0 and <= 1 + Rounding ? chances[place] : throw column.IsNot(row, Advice);
            }

            Loops.AddTo(chances, (1 / sum) - 1, chances);
            return Math.Abs(sum - 1) <= Rounding * chances.Length
                ? chances
                : throw candidate.Columns[0].Error(
                    row, Invariant($"the probabilities of {candidate.Quoted} sum to {sum:G6}, not to 1"));
        }

        return new(named, Steps.Count, row => row, ChancesAt);
    }

    /// <summary>A table goes by the column that heads it, or that is called the state, or else by all.</summary>
    private Choices OfTable(string path, RowSet rows)
    {
        var axes = new TableAxes(Steps, Steps.States);
        PolicyTable table = PolicyTable.Load(path, Steps.Options.Files, axes);
        Steps = (Steps)axes.Warnings.Aggregate((LogTable)Steps, (log, doubt) => log.Doubt(doubt));
        LargeArray<int> states = table.States.PlacesOf(Steps.States, rows);
        double[] ChancesAt(int row) => table.Rows[states[row]].Sum() > 0
            ? table.Rows[states[row]]
            : throw Steps.Source.Error($"{path} has no action for the state {table.States.Places.Show(states[row])}.");
        Numbering own = table.Actions.Places;
        string[] labels = [.. Enumerable.Range(0, own.Count).Select(own.LabelOf)];
        return new(labels, table.Rows.Length, row => states[row], ChancesAt);
    }

    private InvalidDataException Unlogged(CandidateColumns candidate, string action) => Steps.Source.Error(
        $"the candidate {candidate.Quoted} takes the action {TextInput.Quote(action)}, which the log never has, so "
        + $"nothing is known of it. The logged actions are {actions.ShowAll()}.");

    /// <summary>A candidate's ways of choosing, as its source has them.</summary>
    /// <param name="Actions">Its labels of the actions.</param>
    /// <param name="Count">The number of keys.</param>
    /// <param name="KeyOf">What is equal for rows in which it chooses alike.</param>
    /// <param name="ChancesAt">Its probabilities in a row.</param>
    private sealed record Choices(string[] Actions, int Count, Func<int, int> KeyOf, Func<int, double[]> ChancesAt);
}
