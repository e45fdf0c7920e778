using System.Runtime.CompilerServices;

namespace RGtd.Analysis;

/// <summary>Where a candidate passes the edge of the logged states most often.</summary>
/// <param name="Share">The share of its discounted steps that lie beyond that edge.</param>
/// <param name="Where">The logged state next to the place, in the user's own columns.</param>
internal sealed record Excursion(double Share, string Where);

/// <summary>
/// Finds a candidate that takes only logged actions, and still drifts to states that the log lacks. No fit shows that,
/// since it sees logged steps alone. So the candidate is simulated: a walker moves as the nearest logged step with the
/// same action did, from its own place, and so it can pass the edge of the log.
/// </summary>
internal sealed class Drift
{
    private const int StepsWalked = 15_000;
    private const int LongestWalk = 2_000;
    private const int MostColumns = 6;
    private const int MostSteps = 60_000;

    // Columns are taken until they have so much of the influence.
    private const double Explained = 0.95;

    // A place is beyond the edge if it is farther from the log than this share of the log's own states is.
    private const double Inside = 0.999;

    // The last coordinate is random up to this, so that equal states take turns at being the nearest.
    private const double Jitter = 0.01;
    private const double LeastEdge = 5 * Jitter;

    private readonly DecisionTable _table;
    private readonly int[] _columns;
    private readonly MatrixView _points;
    private readonly (double Least, double Most)[] _box;
    private readonly Choice[] _stepFrom;
    private readonly NearestPoints?[] _byAction;

    // The states of half of the episodes, and how far from them the others lie at most.
    private readonly NearestPoints _half;
    private readonly double _squaredEdge;

    private Drift(DecisionTable table, int[] columns, MatrixView points, ILookup<bool, Choice> halves, ParallelJobs jobs)
    {
        _table = table;
        _columns = columns;
        _points = points;
        _box = [.. Enumerable.Range(0, points.Columns).Select(RangeOf)];
        _stepFrom = new Choice[points.Rows];
        Choice[] steps = [.. halves[true], .. halves[false]];
        Array.ForEach(steps, step => _stepFrom[step.State] = step);

        Choice[] Taking(string _, int action) => Array.FindAll(steps, step => step.Action == action);
        Choice[][] groups = [[.. halves[true]], .. table.Actions.Select(Taking)];
        NearestPoints? Among(Choice[] some, int _) =>
            some.Length == 0 ? null : new(points, some.Select(step => step.State));
        NearestPoints?[] trees = jobs.Map(groups, Among, share: 0);
        _half = trees[0]!;
        _byAction = trees[1..];

        double[] distances = [.. halves[false].Select(step => _half.To(points.Row(step.State)).SquaredDistance)];
        Array.Sort(distances);
        _squaredEdge = Math.Max(LeastEdge * LeastEdge, distances[(int)(Inside * distances.Length)]);
    }

    /// <summary>Null if no column of numbers has any influence, or there are too few episodes to halve.</summary>
    public static Drift? In(DecisionTable table, StateSpace space, double[] influences, ParallelJobs jobs)
    {
        int[] columns = Foremost(space.Numbers, influences);
        ulong halvesToTake = 2 * (ulong)(1 + (table.Steps.Length / MostSteps));
        ulong Lot(Choice step) => SplitMix.Hash((ulong)step.Episode) % halvesToTake;
        ILookup<bool, Choice> halves = table.Steps.Where(step => Lot(step) < 2).ToLookup(step => Lot(step) == 0);
        if (columns.Length == 0 || halves.Count < 2)
        {
            return null;
        }

        var random = new SplitMix(0);
        MatrixView points = MatrixView.Zeros(table.States.Rows, columns.Length + 1);
        double[] scales = Array.ConvertAll(columns, column => Math.Pow(influences[column] / influences[columns[0]], 0.25));
        for (int state = 0; state < points.Rows; state++)
        {
            for (int axis = 0; axis < columns.Length; axis++)
            {
                points[state, axis] = scales[axis] * space.ScoreOf(state, columns[axis]);
            }

            points[state, columns.Length] = Jitter * random.NextDouble();
        }

        return new(table, columns, points, halves, jobs);
    }

    /// <param name="candidate">The policy.</param>
    /// <param name="discount">γ, the chance that a walk goes on.</param>
    /// <param name="least">A smaller share than this gives null.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Excursion? Of(Candidate candidate, double discount, double least)
    {
        var random = new SplitMix(0);
        int[] starts = _table.StartStates();
        var place = new double[_points.Columns];
        var strays = new int[_points.Rows];
        int walked = 0;
        while (walked < StepsWalked)
        {
            _points.Row(starts[random.Next(starts.Length)]).CopyTo(place);
            bool goesOn = true;
            for (int end = walked + LongestWalk; goesOn && walked < end; walked++)
            {
                place[^1] = Jitter * random.NextDouble();
                (int nearest, double distance) = _half.To(place);
                strays[nearest] += distance > _squaredEdge ? 1 : 0;
                int action = Loops.PlaceAt(random.NextDouble(), candidate.Chances.Row(nearest));
                goesOn = Move(place, action) && random.NextDouble() < discount;
            }
        }

        double share = (double)strays.Sum() / walked;
        return share < least ? null : new(share, InWords(Array.IndexOf(strays, strays.Max())));
    }

    private static int[] Foremost(int[] numbers, double[] influences)
    {
        double wanted = Explained * numbers.Sum(column => influences[column]);
        List<int> taken = [];
        foreach (int column in numbers.OrderByDescending(column => influences[column]).Take(MostColumns))
        {
            if (taken.Sum(other => influences[other]) < wanted)
            {
                taken.Add(column);
            }
        }

        return [.. taken];
    }

    private (double Least, double Most) RangeOf(int axis)
    {
        IEnumerable<double> values = Enumerable.Range(0, _points.Rows).Select(state => _points[state, axis]);
        return (values.Min(), values.Max());
    }

    /// <summary>False if the walk ends. A walker stays in each column's logged range, since that may be a wall.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Move(Span<double> place, int action)
    {
        if (_byAction[action] is not { } tree || _stepFrom[tree.To(place).Row] is not { Terminates: false } step)
        {
            return false;
        }

        for (int axis = 0; axis < _columns.Length; axis++)
        {
            double change = _points[step.Next, axis] - _points[step.State, axis];
            place[axis] = Math.Clamp(place[axis] + change, _box[axis].Least, _box[axis].Most);
        }

        return true;
    }

    private string InWords(int state)
    {
        const int MostNamed = 3;
        string Named(int column) => double.IsNaN(_table.States[state, column])
            ? $"{_table.Columns[column].Name} is blank"
            : Invariant($"{_table.Columns[column].Name} is about {_table.States[state, column]:G3}");
        return string.Join(" and ", _columns.Take(MostNamed).Select(Named));
    }
}
