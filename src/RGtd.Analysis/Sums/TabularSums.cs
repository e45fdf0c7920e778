using System.Runtime.InteropServices;

namespace RGtd.Analysis;

/// <summary>The sums of rows with one-hot states. Memory follows the pairs of states that occur.</summary>
internal sealed class TabularSums(int states) : GroupSums(states)
{
    private readonly double[] _visits = new double[states];
    private readonly double[] _ratios = new double[states];

    // Σ g, by state · StateCount + next state.
    private readonly Dictionary<long, double> _onward = [];

    public override Moments Sums
    {
        get
        {
            Matrix cross = Matrix.Build.Dense(StateCount, StateCount);
            foreach (Entry entry in Onward)
            {
                cross[entry.Row, entry.Column] = entry.Value;
            }

            Matrix gram = Matrix.Build.DenseOfDiagonalArray(_visits);
            return new(gram, Matrix.Build.DenseOfDiagonalArray(_ratios), cross, Reward.AsColumn());
        }
    }

    private int StateCount => _visits.Length;

    private IEnumerable<Entry> Onward =>
        _onward.Select(pair => new Entry((int)(pair.Key / StateCount), (int)(pair.Key % StateCount), pair.Value));

    public override double[] Own(Importance importance) => importance == Importance.All ? _ratios : _visits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int state, int next, in RowWeights terms)
    {
        _visits[state] += terms.Count;
        _ratios[state] += terms.Ratio;
        Reward[state] += terms.Reward;
        if (terms.Discount != 0)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_onward, Key(state, next), out _) += terms.Discount;
        }
    }

    /// <param name="unseen">States that are to count as never visited.</param>
    /// <param name="cancellation">Stops any later solve.</param>
    public TabularEquations ToEquations(Importance importance, int[] unseen, CancellationToken cancellation)
    {
        double[] own = Own(importance);
        IEnumerable<Entry> diagonal = Enumerable.Range(0, StateCount)
            .Select(state => new Entry(state, state, _onward.GetValueOrDefault(Key(state, state)) - own[state]));
        IEnumerable<Entry> sums = Onward.Where(entry => entry.Row != entry.Column).Concat(diagonal);
        var interaction = new SparseRows(StateCount, sums.Select(entry => entry with { Value = entry.Value / Rows }));

        double[] Mean(double[] total) => Array.ConvertAll(total, sum => sum / Rows);
        double[] stateWeights = Mean(_visits);
        Array.ForEach(unseen, state => stateWeights[state] = 0);
        return new(stateWeights, interaction, Mean(Reward), cancellation);
    }

    public override Column Gram(Column x) => _visits.AsColumn().PointwiseMultiply(x);

    public override Column WeightedGram(Column x) => _ratios.AsColumn().PointwiseMultiply(x);

    public override Column Interaction(Column x, Importance importance) => Product(Onward, x, importance);

    public override Column InteractionTransposed(Column x, Importance importance) =>
        Product(Onward.Select(entry => new Entry(entry.Column, entry.Row, entry.Value)), x, importance);

    public override void Add(GroupSums other)
    {
        base.Add(other);
        var tabular = (TabularSums)other;
        TensorPrimitives.Add(tabular._visits, _visits, _visits);
        TensorPrimitives.Add(tabular._ratios, _ratios, _ratios);
        foreach ((long key, double sum) in tabular._onward)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(_onward, key, out _) += sum;
        }
    }

    private Column Product(IEnumerable<Entry> onward, Column x, Importance importance)
    {
        Column product = -Own(importance).AsColumn().PointwiseMultiply(x);
        foreach (Entry entry in onward)
        {
            product[entry.Row] += entry.Value * x[entry.Column];
        }

        return product;
    }

    private long Key(int state, int next) => ((long)state * StateCount) + next;
}
