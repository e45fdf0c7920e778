using System.Numerics.Tensors;

namespace RGtd.Analysis;

/// <summary>Names the columns that should not be part of the state: an id, a copy of the action, an outcome.</summary>
internal sealed class ColumnAudit
{
    private const int FewestSteps = 100;
    private const int FewestIds = 30;

    // Two columns with this correlation are one, in other units and perhaps rounded.
    private const double Same = 0.9995;

    // What is known of a whole episode is less exact, since the last step of one that is cut off has been dropped.
    private const double SameTotal = 0.98;
    private const double SameEnd = 0.9;

    private readonly DecisionTable _table;
    private readonly double[] _actions;
    private readonly (string Name, double[] Values, double Least)[] _outcomes;

    private ColumnAudit(DecisionTable table, double discount)
    {
        _table = table;
        _actions = Array.ConvertAll(table.Steps, step => (double)step.Action);
        double[] toGo = Backward((step, later) => step.Reward + later);
        double[] stepsLeft = Backward((_, later) => 1 + later);
        double[] lengths = AtFirstSteps(stepsLeft);

        // Where all episodes are as long, the steps that are left are known beforehand.
        bool lengthsVary = lengths.Distinct().Skip(2).Any();
        _outcomes =
        [
            ("the step's own reward", Array.ConvertAll(table.Steps, step => step.Reward), Same),
            ("whether the step is the last", Array.ConvertAll(table.Steps, step => step.Terminates ? 1.0 : 0), Same),
            ("the episode's total reward", AtFirstSteps(toGo), SameTotal),
            ("the reward that is still to come", toGo, Same),
            ("the discounted return", Backward((step, later) => step.Reward + (discount * later)), Same),
            ("whether the episode will terminate", Backward((step, later) => step.Terminates ? 1 : later), SameEnd),
            ("the episode's length", lengths, SameTotal),
            ("how many steps the episode has left", lengthsVary ? stepsLeft : new double[stepsLeft.Length], Same),
        ];
        Array.ForEach(_outcomes, outcome => Center(outcome.Values));
    }

    public static Finding[] Of(DecisionTable table, double discount)
    {
        if (table.Steps.Length < FewestSteps)
        {
            return [];
        }

        var audit = new ColumnAudit(table, discount);
        return [.. table.Columns.Select((_, column) => audit.Find(column)).OfType<Finding>()];
    }

    private static void Center(double[] values) => TensorPrimitives.Subtract(values, values.Average(), values);

    private Finding? Find(int column)
    {
        StateColumn about = _table.Columns[column];
        double[] values = _table.ValuesOf(column);
        if (GivesActionAway(values, about.Words is not null))
        {
            return Catalogue.CopyOfAction(about.Name);
        }

        // A blank, as the outcome of an unfinished episode may be, counts as the mean.
        double mean = values.Where(double.IsFinite).DefaultIfEmpty().Average();
        double[] centered = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value - mean);
        bool varies = values.Distinct().Skip(1).Any();
        foreach ((string name, double[] outcome, double least) in varies ? _outcomes : [])
        {
            if (Math.Abs(TensorPrimitives.CosineSimilarity<double>(centered, outcome)) > least)
            {
                return Catalogue.LaterOutcome(about.Name, name);
            }
        }

        return IsId(values, about.Words is not null) ? Catalogue.IdAsState(about.Name) : null;
    }

    /// <summary>
    /// The column and the action determine each other, or the actions have ranges of it that lie apart. A behavior that
    /// goes by a threshold leaves no such gap. The action of the step before does not determine the next.
    /// </summary>
    private bool GivesActionAway(double[] values, bool isText)
    {
        (double Low, double High)[] ranges =
        [
            .. from step in _actions.Zip(values)
               group step.Second by step.First into same
               orderby same.Min()
               select (same.Min(), same.Max()),
        ];
        bool AreApart((double Low, double High) lower, (double Low, double High) upper)
        {
            double wider = Math.Max(lower.High - lower.Low, upper.High - upper.Low);
            return upper.Low - lower.High > wider / 2 && (!isText || wider == 0);
        }

        return ranges.Length > 1 && ranges.Zip(ranges.Skip(1), AreApart).All(areApart => areApart);
    }

    /// <summary>Words or whole numbers of which nearly every step, or nearly every episode, has its own.</summary>
    private bool IsId(double[] values, bool isText)
    {
        int distinct = values.Distinct().Count();
        int changes = Enumerable.Range(1, values.Length - 1)
            .Count(step => _table.Follows(step) && !values[step].Equals(values[step - 1]));
        bool isOfRows = distinct > 0.99 * values.Length;
        bool isOfEpisodes = changes == 0 && distinct > 0.99 * _table.Starts.Length;
        return distinct >= FewestIds && (isOfRows || isOfEpisodes) && (isText || values.All(double.IsInteger));
    }

    /// <summary>For each step, a number that follows from it and from that of its episode's next step, or 0.</summary>
    private double[] Backward(Func<Choice, double, double> combine)
    {
        var values = new double[_table.Steps.Length];
        for (int step = values.Length - 1; step >= 0; step--)
        {
            bool hasNext = step + 1 < values.Length && _table.Follows(step + 1);
            values[step] = combine(_table.Steps[step], hasNext ? values[step + 1] : 0);
        }

        return values;
    }

    /// <summary>Gives every step the number of its episode's first.</summary>
    private double[] AtFirstSteps(double[] values)
    {
        double[] spread = [.. values];
        for (int step = 1; step < spread.Length; step++)
        {
            spread[step] = _table.Follows(step) ? spread[step - 1] : spread[step];
        }

        return spread;
    }
}
