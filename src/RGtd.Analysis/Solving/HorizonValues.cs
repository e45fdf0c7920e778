namespace RGtd.Analysis;

/// <summary>
/// The values of the first N steps, by backward induction on a log's sums. With W = Σ ρφφᵀ, C = Σ γρφφ′ᵀ and θ₀ = 0,
/// the values with k steps left are θₖ = W⁻¹(b + Cθₖ₋₁).
/// </summary>
internal sealed class HorizonValues
{
    private readonly GroupSums _total;
    private readonly Func<Column, Column> _inverse;
    private readonly double _rescale;
    private readonly List<Column> _values = [];

    /// <param name="sums">Sums that were made with the <see cref="Equivalent"/> discount.</param>
    /// <param name="horizon">N.</param>
    public HorizonValues(GroupSums sums, int horizon, CancellationToken cancellation)
    {
        long values = (long)horizon * sums.Reward.Length;
        Guard.InRange(values, 1, Limits.PolicyCells, "The horizon times the number of features");
        _total = sums;
        _inverse = InverseOf(sums);
        _rescale = Rescale(horizon);
        _values.Add(Column.Build.Dense(sums.Reward.Length));
        while (_values.Count <= horizon)
        {
            cancellation.ThrowIfCancellationRequested();
            _values.Add(_inverse(Backup(sums, _values[^1])));
        }
    }

    public Column Weights => _values[^1];

    public double StartValue => MeanStart * Weights;

    private Column MeanStart => _total.Start.AsColumn() / _total.Episodes;

    /// <summary>The discount that looks about as far ahead. The features and the overlap are tested with it.</summary>
    public static double Equivalent(double discount, int horizon) => discount * (1 - (1.0 / horizon));

    /// <summary>The factor that turns that discount back into the one that is wanted.</summary>
    public static double Rescale(int horizon) => horizon == 1 ? 0 : horizon / (horizon - 1.0);

    /// <summary>By how much each of some groups of episodes moves the start value. The effects sum to 0.</summary>
    public Column Effects(IReadOnlyList<GroupSums> groups)
    {
        double OwnStarts(GroupSums group) =>
            ((group.Start.AsColumn() * Weights) - (group.Episodes * StartValue)) / _total.Episodes;
        Column effects = Column.Build.DenseOfEnumerable(groups.Select(OwnStarts));

        // φ·y is the weight that a row's TD error has in the start value, with so many steps left.
        Column y = _inverse(MeanStart);
        for (int left = _values.Count - 1; left > 0; left--)
        {
            foreach ((int index, GroupSums group) in groups.Index())
            {
                effects[index] += y * (Backup(group, _values[left - 1]) - group.WeightedGram(_values[left]));
            }

            y = _inverse(_rescale * (_total.InteractionTransposed(y, Importance.All) + _total.WeightedGram(y)));
        }

        return effects;
    }

    /// <summary>A pseudo-inverse, so that what no row has counts as 0.</summary>
    private static Func<Column, Column> InverseOf(GroupSums sums)
    {
        if (sums is TabularSums)
        {
            double[] weights = sums.Own(Importance.All);
            return x => x.MapIndexed((state, value) => weights[state] > 0 ? value / weights[state] : 0);
        }

        Matrix white = new Whitening(sums.Sums.WeightedGram).Transform;
        return x => white * white.TransposeThisAndMultiply(x);
    }

    private Column Backup(GroupSums sums, Column later) =>
        sums.Reward.AsColumn() + (_rescale * (sums.Interaction(later, Importance.All) + sums.WeightedGram(later)));
}
