using CsCheck;

namespace RGtd.Tests;

[TestClass]
public sealed class ClosedFormPropertyTests
{
    public static IEnumerable<Kind> Kinds => Enum.GetValues<Kind>();

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheSaddlePointConditionsHold(Kind kind) => ForAll(kind, (chain, c) =>
    {
        Solution solution = chain.Solve(c);
        SaddlePoint point = solution.SaddlePoint;
        (Column theta, Column w, Column lambda) = (Of(point.Weights), Of(point.SlackWeights), Of(point.Multipliers));
        Expect.Close(chain.B * theta, -(chain.M.Transpose() * lambda), 1e-8);
        Expect.Close(chain.B * w * c, -(chain.B * lambda), 1e-8);
        Expect.Close(chain.B * w, -((chain.M * theta) + chain.Drive), 1e-8);
        Assert.AreEqual(kind == Kind.Singular, solution.ClosedForm.IsSingular);
        Assert.AreEqual(kind == Kind.Dependent, solution.ClosedForm.FeatureRank < chain.Phi.ColumnCount);

        double expected = ((c * w * chain.B * w) + (theta * chain.B * theta)) / 2;
        Objectives objectives = solution.ClosedForm.Objectives(c, theta.ToArray(), w.ToArray(), lambda.ToArray());
        double[] threeForms = [objectives.Constrained, objectives.Lagrangian, objectives.Unconstrained];
        Expect.Close([expected, expected, expected], threeForms, 1e-7);
    });

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void ValuesDoNotChangeUnderAnInvertibleChangeOfFeatures(Kind kind) => ForAll(kind, (chain, c) =>
    {
        int q = chain.Phi.ColumnCount;
        static double Mixing(int i, int j) => Math.Pow(10, (2 * j) - 3) * (i == j ? 1 : i < j ? 0.7 : 0);
        Chain changed = chain with { Phi = chain.Phi * Matrix.Build.Dense(q, q, Mixing) };
        (Solution before, Solution after) = (chain.Solve(c), changed.Solve(c));
        Expect.Close(chain.Values(before.SaddlePoint.Weights), changed.Values(after.SaddlePoint.Weights), 1e-6);
        Expect.Close(chain.Values(before.ClosedForm.Limit), changed.Values(after.ClosedForm.Limit), 1e-6);
        Expect.Close(before.ClosedForm.SingularValues, after.ClosedForm.SingularValues, 1e-7);
    });

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheBoundsHold(Kind kind) => ForAll(kind, (chain, c) =>
    {
        Solution solution = chain.Solve(c);
        Column values = chain.Values(solution.SaddlePoint.Weights), limit = chain.Values(solution.ClosedForm.Limit);
        Bounds all = solution.Bounds;
        ErrorBound[] bounds = [all.Shrinkage, all.Distance!.Value, all.Prediction!.Value];
        double fromBestFit = (values - chain.Values(solution.ProjectedWeights)).L2Norm();
        Expect.Close([chain.Norm(values - limit), fromBestFit], [bounds[0].Error, bounds[2].Error], 1e-8);
        static double WithRounding(double bound) => (bound * (1 + 1e-8)) + 1e-12;
        Array.ForEach(bounds, bound => Assert.IsLessThanOrEqualTo(WithRounding(bound.UpperBound), bound.Error));
        Assert.IsLessThanOrEqualTo(0.001 * (1 + 1e-8), chain.Solve().SaddlePoint.Shrinkage);
    });

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheExpansionsHaveTheirStatedOrder(Kind kind) => ForAll(kind, (chain, _) =>
    {
        // Ten times the c leaves a tenth of the distance from the limit, and a hundredth of what K/c does not explain.
        Solution solution = chain.Solve();
        Column FromLimit(double c) => Of(solution.ClosedForm.SaddlePoint(c).Weights) - Of(solution.ClosedForm.Limit);
        double Remainder(double c, int terms) =>
            (FromLimit(c) - (terms * Of(solution.Bounds.FirstOrderCoefficient) / c)).L2Norm();
        double large = solution.SaddlePoint.C;
        double FallAtTenfold(int terms) => Remainder(large, terms) / Remainder(10 * large, terms);
        Expect.Close([10, 100], [FallAtTenfold(0), FallAtTenfold(1)], 0.01);
    });

    [TestMethod]
    public void DependentFeaturesOfVeryDifferentScalesKeepTheirValues() => ForAll(Kind.Dependent, (chain, c) =>
    {
        Chain scaled = chain with { Phi = chain.Phi.MapIndexed((_, j, x) => j < 2 ? 1e12 * x : x) };
        Column ValuesOf(Chain each) => each.Values(each.Solve(c).SaddlePoint.Weights);
        Expect.Close(ValuesOf(chain), ValuesOf(scaled), 1e-6);
    });

    [TestMethod]
    public void TheConstantsFollowThePapersFormulas() => ForAll(Kind.Regular, (chain, c) =>
    {
        Bounds bounds = chain.Solve(c).Bounds;
        Matrix inverse = (chain.M.Transpose() * chain.B.Inverse() * chain.M).Inverse();
        Column pull = chain.M.Transpose() * chain.B.Inverse() * chain.Drive;
        Expect.Close(inverse * chain.B * inverse * pull, bounds.FirstOrderCoefficient, 1e-5);
        double threshold = (inverse * chain.B).L2Norm();
        double gamma = chain.Phi.L2Norm() * (inverse * chain.B * inverse * chain.B * inverse).L2Norm() * pull.L2Norm();
        double condition = chain.Solve().ClosedForm.ConditionNumbers().Interaction;
        double[] found = [bounds.ExpansionThreshold, bounds.SecondOrderCoefficient!.Value, condition];
        Expect.Close([threshold, gamma, chain.M.ConditionNumber()], found, 1e-5);
    });

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheProjectorsTakeAnyGtd2SolutionToTheirOwnRepresentative(Kind kind) => ForAll(kind, (chain, _) =>
    {
        ClosedForm form = chain.Solve().ClosedForm;
        Assert.HasCount(kind == Kind.Regular ? 0 : 1, form.NullSpace);
        Column any = form.NullSpace.Aggregate(Of(form.Limit), (sum, direction) => sum + (3 * Of(direction)));
        Expect.Close(0 * any, chain.M.Transpose() * chain.B.PseudoInverse() * ((chain.M * any) + chain.Drive), 1e-7);
        Matrix byValue = Matrix.Build.DenseOfRows(form.ValueProjector().Select(row => row.AsEnumerable()));
        Matrix euclidean = Matrix.Build.DenseOfRows(form.EuclideanProjector().Select(row => row.AsEnumerable()));
        Expect.Close(form.Limit, any - (byValue * any), 1e-7);
        Expect.Close(form.Gtd2Solution, any - (euclidean * any), 1e-7);
    });

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheRidgeFixedPointSolvesItsEquation(Kind kind) => ForAll(kind, (chain, eta) =>
    {
        Column ridge = Of(chain.Solve().ClosedForm.RidgeSolution(eta));
        Column residual = (chain.M * ridge) + chain.Drive;
        Expect.Close(-eta * ridge, chain.M.Transpose() * chain.B.PseudoInverse() * residual, 1e-8);
    });

    // With β above 0, TDRC's equation holds only where Mθ + b = 0. With β = 0 it is TDC's, which has a root always.
    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TdrcHasAFixedPointWhereItsEquationHasARoot(Kind kind) => ForAll(kind, (chain, beta) =>
    {
        ClosedForm form = chain.Solve().ClosedForm;
        Column Residual(IEnumerable<double> weights) => (chain.M * Of(weights)) + chain.Drive;
        Column ofTdc = Residual(form.TdrcSolution(0));
        Expect.Close(0 * ofTdc, chain.M.Transpose() * chain.B.PseudoInverse() * ofTdc, 1e-8);
        if (kind == Kind.Singular)
        {
            // No θ leaves less than TDC's does.
            Assert.IsGreaterThan(1e-6, ofTdc.L2Norm());
            Assert.IsEmpty(form.TdrcSolution(beta));
        }
        else
        {
            Expect.Close(0 * ofTdc, Residual(form.TdrcSolution(beta)), 1e-8);
        }
    });

    [TestMethod]
    [DynamicData(nameof(Kinds))]
    public void TheGradientRulesAreStable(Kind kind) => ForAll(kind, (chain, c) =>
    {
        ClosedForm form = chain.Solve().ClosedForm;
        double RateOf(Algorithm algorithm) => form.Dynamics(algorithm).ConvergenceRate;
        Assert.IsGreaterThan(0, Math.Min(RateOf(Algorithm.RGtd(c)), RateOf(Algorithm.RGtdReduced(c))));
        Assert.AreEqual(kind == Kind.Singular ? 0 : 1, Math.Sign(Math.Round(RateOf(Algorithm.Gtd2()), 13)));
    });

    private static Column Of(IEnumerable<double> values) => Column.Build.DenseOfEnumerable(values);

    // CsCheck's own seed fixes only the first case, so the cases are drawn from a fixed generator.
    private static void ForAll(Kind kind, Action<Chain, double> property)
    {
        var source = new PCG(1, 2026);
        var cases = Gen.Select(Gen.Int[0, 1_000_000], Gen.Double[-2, 4]);
        for (int i = 0; i < 60; i++)
        {
            (int seed, double power) = cases.Generate(source, null, out _);
            property(RandomProblems.Chain(kind, seed), Math.Pow(10, power));
        }
    }
}
