namespace RGtd.Data;

/// <summary>Puts the rows and columns of tables in the order of a model's states and actions.</summary>
/// <param name="model">The model.</param>
/// <param name="ends">For the tables of one target, its own terminal states.</param>
internal sealed class TableMatcher(ProblemModel model, IReadOnlySet<int>? ends = null)
{
    private Numbering States => model.States;

    private Numbering Actions => model.Actions;

    /// <summary>How to read a table with a row for each state. Those of terminal states may hold anything.</summary>
    public TableRequest Request => new()
    {
        TakesLabels = true,
        ExpectedRows = States.Count,
        IsIgnored = (row, label) => IsTerminal(StateOf(row, label)),
    };

    public double[][] Rows(NumberArray table)
    {
        model.Warnings.AddRange(table.Warnings);
        double[][] rows = table.Rows();
        if (table.RowLabels is { } labels)
        {
            rows = ByLabel(table.Source, labels, rows);
        }
        else if (rows.Length == States.Count && !rows.All(row => row.SequenceEqual(rows[0])))
        {
            MatchByPlace(table.Source, "rows", States);
        }

        return model.HasAddedState && rows.Length == States.Count ? [.. rows, new double[rows[0].Length]] : rows;
    }

    /// <summary>One number for each state.</summary>
    public double[] List(NumberArray list)
    {
        double[] values = list.List();
        if (values.Length == 0)
        {
            return values;
        }

        string[]? labels = list.Shape is [_, 1] ? list.RowLabels : null;
        NumberArray column = list with { Shape = [values.Length], RowLabels = labels };
        return [.. Rows(column).Select(row => row[0])];
    }

    /// <summary>The policy of a key, in either of its forms; null for the default.</summary>
    public double[][]? Policy(ProblemJson json, string key)
    {
        // With one action, a list of ones is probabilities.
        NumberArray? choices = json.Choices(key);
        if (choices is null || (Actions.Count == 1 && choices.ColumnLabels is ["1"] or ["0", "1"] or ["1", "0"]))
        {
            return json.Table(key, Request with { IsPolicy = true }) is { } table ? ByAction(table) : null;
        }

        string[] names = choices.ColumnLabels!;
        int[] actions = Array.ConvertAll(names, ActionOf);
        return Array.IndexOf(actions, -1) is >= 0 and var stranger
            ? throw new InvalidDataException($"{choices.Source}: {TextInput.Quote(names[stranger])} is not an action.")
            : Array.ConvertAll(Rows(choices), row => Spread(row, actions));
    }

    /// <summary>A table as [state][action].</summary>
    public double[][] ByAction(NumberArray table)
    {
        double[][] rows = Rows(table);
        if (ActionsOf(table.ColumnLabels) is { } actions)
        {
            return Array.ConvertAll(rows, row => Spread(row, actions));
        }

        if (Actions.HasNames && table.ColumnLabels is { } names && !AreOnlyNumbered(names))
        {
            throw new InvalidDataException($"{table.Source}: its columns {TextInput.Quote(string.Join(", ", names))} "
                + $"are not the actions {Actions.ShowAll()}. Name each column after its action.");
        }

        if (table.ColumnLabels is { Length: > 1 } words && !AreOnlyNumbered(words) && words.Any(Numbering.IsName))
        {
            model.Warnings.Add(TableAxes.DoubtOfPlaces(table.Source, "columns", words));
        }
        else if (rows[0].Length == Actions.Count && rows.Any(row => row.Distinct().Count() > 1))
        {
            MatchByPlace(table.Source, "columns", Actions);
        }

        return rows;
    }

    /// <summary>Asks before a table without labels is taken to have some names in their sorted order.</summary>
    public void MatchByPlace(string source, string lines, Numbering things)
    {
        if (things is { HasNames: true, Count: > 1 })
        {
            model.Warnings.Add(Audits.Doubt(
                code: 117,
                $"{source} does not label its {lines}, but the problem has names for them. Give it those labels.",
                otherwise: $"they are in sorted order ({things.ShowAll()})"));
        }
    }

    private static bool AreOnlyNumbered(string[] names) => names.All(name => Names.Numbered(name) is not null);

    private bool IsTerminal(int state) => model.Terminal.Contains(state) || ends?.Contains(state) == true;

    private int StateOf(int row, string? label) =>
        label is not null && States.Find(label) is >= 0 and var state ? state : row;

    /// <summary>The action of each column; null unless every column names another one.</summary>
    private int[]? ActionsOf(string[]? names)
    {
        int[]? actions = names is null ? null : Array.ConvertAll(names, ActionOf);
        return actions is null || actions.Contains(-1) || actions.Distinct().Count() < actions.Length ? null : actions;
    }

    /// <summary>The action of a heading, or −1. Case and punctuation may differ, if that leaves no doubt.</summary>
    private int ActionOf(string heading)
    {
        int exact = Actions.Find(heading);
        if (exact >= 0 || !Actions.HasNames)
        {
            return exact;
        }

        string[] alike = [.. Actions.Labels!.Where(label => Names.Key(label) == Names.Key(heading))];
        return alike is [var only] ? Actions.Find(only) : -1;
    }

    private double[] Spread(double[] row, int[] actions)
    {
        double[] spread = new double[Actions.Count];
        foreach ((int column, int action) in actions.Index())
        {
            spread[action] += row[column];
        }

        return spread;
    }

    private double[][] ByLabel(string source, string[] labels, double[][] rows)
    {
        int[] states = Array.ConvertAll(labels, States.Find);
        if (States.Labels is null && states.Contains(-1))
        {
            states = OfNumberedStates(source, labels);
        }

        var placed = new double[States.Count][];
        foreach ((int row, int state) in states.Index().Where(pair => pair.Item >= 0))
        {
            placed[state] = placed[state] is null
                ? rows[row]
                : throw new InvalidDataException($"{source} has two rows for the state {States.Show(state)}.");
        }

        int[] missing = [.. Enumerable.Range(0, States.Count).Except(states).Where(state => !IsTerminal(state))];
        if (missing.Length > 0)
        {
            throw new InvalidDataException($"{source} has no row for these states: {States.Show(missing)}.");
        }

        if (Array.IndexOf(states, -1) is >= 0 and var unused)
        {
            int count = states.Count(state => state < 0);
            model.Warnings.Add(Catalogue.UnusedRows(source, count, TextInput.Quote(labels[unused])));
        }

        return Array.ConvertAll(placed, row => row ?? new double[rows[0].Length]);
    }

    /// <summary>For a model with states from 0, and a table that names them or counts them from 1.</summary>
    private int[] OfNumberedStates(string source, string[] labels)
    {
        double[] numbers = Array.ConvertAll(labels, NumberFormat.Parse);
        if (labels.Length == States.Count && numbers.Any(double.IsNaN))
        {
            model.Warnings.Add(TableAxes.DoubtOfPlaces(source, "rows", labels));
            return [.. Enumerable.Range(0, labels.Length)];
        }

        if (numbers.Order().SequenceEqual(Enumerable.Range(1, States.Count).Select(number => (double)number)))
        {
            return Array.ConvertAll(numbers, number => (int)number - 1);
        }

        string stranger = TextInput.Quote(labels.First(label => States.Find(label) < 0));
        throw new InvalidDataException(
            Invariant($"{source} has a row for {stranger}, but the states are 0 to {States.Count - 1}."));
    }
}
