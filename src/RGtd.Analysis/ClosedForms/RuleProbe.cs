using RGtd.CompilerServices;
using RGtd.Kernels;

namespace RGtd.Analysis;

/// <summary>
/// The expected update of a rule whose step, for each pair of its vectors, is α times a sum of I, φφᵀ, ρφφᵀ, ργφφ′ᵀ and
/// ργφ′φᵀ, with ρrφ as its drive. The rule's own method is run on unit samples, which reveal the factors.
/// </summary>
internal sealed class RuleProbe
{
    // With φ = e₀ and φ′ = e₁, each term shows in a place of its own, and e₂ meets only the identity.
    private const int Size = 3;
    private const int Here = 0;
    private const int Next = 1;
    private const int Elsewhere = 2;

    private readonly Algorithm _algorithm;
    private readonly double[] _drives;
    private readonly Factors[][] _factors;

    private RuleProbe(Algorithm algorithm)
    {
        _algorithm = algorithm;
        Vectors = algorithm.Variant.Vectors.Count;
        _drives = Array.ConvertAll(UnitStep(vector: -1, Here, ratio: 1, reward: 1), change => change[Here]);
        _factors = [.. Enumerable.Range(0, Vectors).Select(FactorsFrom)];
    }

    public int Vectors { get; }

    /// <summary>Null if the rule has another form.</summary>
    public static RuleProbe? Of(Algorithm algorithm)
    {
        // Columns past γ, such as the count, are in no moment.
        RuleVariant variant = algorithm.Variant;
        bool mayFit = variant.Shape.IsPolynomial && variant.Columns.All(column => column <= StepColumn.Discount);
        return mayFit && new RuleProbe(algorithm) is var probe && probe.PredictsAnyStep() ? probe : null;
    }

    /// <summary>A and y of the update Az + y, where z is one of the rule's vectors after another.</summary>
    public (Matrix Coupling, Column Drive) Expected(Moments moments)
    {
        int q = moments.Reward.Count;
        double At(int row, int column)
        {
            (int i, int j) = (row % q, column % q);
            Factors factors = _factors[column / q][row / q];
            double own = (factors.Plain * moments.Gram[i, j]) + (factors.Weighted * moments.WeightedGram[i, j]);
            double onward = (factors.Ahead * moments.Cross[i, j]) + (factors.Behind * moments.Cross[j, i]);
            return own + onward + (i == j ? factors.Identity : 0);
        }

        Column drive = Column.Build.Dense(Vectors * q, row => _drives[row / q] * moments.Reward[row % q]);
        return (Matrix.Build.Dense(drive.Count, drive.Count, At), drive);
    }

    private static Column Joined(double[][] vectors) => Column.Build.Dense([.. vectors.SelectMany(each => each)]);

    private static double[] Unit(int place, double length = 1)
    {
        var unit = new double[Size];
        unit[place] = length;
        return unit;
    }

    /// <summary>What each vector gains for a unit of one of them.</summary>
    private Factors[] FactorsFrom(int vector)
    {
        double[][] atRest = UnitStep(vector, Elsewhere, ratio: 0);
        double[][] unweighted = UnitStep(vector, Here, ratio: 0);
        double[][] weighted = UnitStep(vector, Here, ratio: 1);
        double[][] ahead = UnitStep(vector, Next, ratio: 1);
        Factors To(int to) => new(
            Identity: atRest[to][Elsewhere],
            Plain: unweighted[to][Here] - atRest[to][Elsewhere],
            Weighted: weighted[to][Here] - unweighted[to][Here],
            Ahead: ahead[to][Here],
            Behind: weighted[to][Next]);
        return [.. Enumerable.Range(0, Vectors).Select(To)];
    }

    private double[][] UnitStep(int vector, int place, double ratio, double reward = 0)
    {
        // Beside a change this large, the weight that it is added to costs it no digit, even where c is 10¹².
        double stepSize = Math.ScaleB(1, 100);
        double[][] weights = [.. Enumerable.Range(0, Vectors).Select(each => Unit(place, each == vector ? 1 : 0))];
        var step = new DrawnStep { Reward = reward, Ratio = ratio };
        return Change(weights, Unit(Here), Unit(Next), step, discount: 1, stepSize);
    }

    /// <summary>Two polynomials that agree at a random point are the same.</summary>
    private bool PredictsAnyStep()
    {
        var random = new SplitMix(0);
        double[] Draw() => [random.NextDouble(), random.NextDouble(), random.NextDouble()];
        double[][] weights = [.. Enumerable.Range(0, Vectors).Select(_ => Draw())];
        (Column phi, Column next) = (Draw().AsColumn(), Draw().AsColumn());
        var step = new DrawnStep { Reward = 0.7, Ratio = 1.5 };
        const double Discount = 0.9;

        Matrix gram = phi.OuterProduct(phi);
        Matrix cross = step.Ratio * Discount * phi.OuterProduct(next);
        (Matrix coupling, Column drive) = Expected(new(gram, step.Ratio * gram, cross, step.Ratio * step.Reward * phi));
        Column predicted = (coupling * Joined(weights)) + drive;
        Column found = Joined(Change(weights, [.. phi], [.. next], step, Discount, stepSize: 0.3));
        return (found - predicted).L2Norm() <= 1e-9 * predicted.L2Norm();
    }

    /// <summary>What one step adds to each vector, per unit of step size.</summary>
    private double[][] Change(
        double[][] weights, double[] features, double[] next, DrawnStep step, double discount, double stepSize)
    {
        var columns = new StepColumns(capacity: 1, needed: []);
        columns.Write(index: 0, in step, discount, count: 0);
        var rule = new WrittenRule(_algorithm, Size, new(weights, Scalars: []));
        rule.Apply(features, next, [.. columns.All], stepSize);
        double[] Moved(double[] after, double[] before) => [.. after.Zip(before, (a, b) => (a - b) / stepSize)];
        return [.. rule.Fields.Vectors.Zip(weights, Moved)];
    }

    private sealed record Factors(double Identity, double Plain, double Weighted, double Ahead, double Behind);
}
