namespace RGtd.Tests;

[TestClass]
public sealed class DynamicsTests
{
    [TestMethod]
    public void TheExpectedUpdateIsTheMeanOfThePlainUpdates()
    {
        var rows = new RandomRows(3, 50);
        ClosedForm form = Solver.SolveLog(TransitionLog.FromBatch(3, rows.Batch()), 0.9).ClosedForm;
        foreach (Algorithm algorithm in PlainLearner.AllAlgorithms.Select(a => a with { StepRatio = 2 }))
        {
            double[] start = rows.Next[..9], mean = new double[9];
            rows.Feed((phi, reward, next, ratio, terminated) =>
            {
                var setting = new Setting(algorithm, StepSize.Constant(1));
                PlainLearner plain = new PlainLearner(setting, 3, 0.9).StartingAt(start[..3]);
                start[3..6].CopyTo(plain.H, 0);
                start[6..].CopyTo(plain.W, 0);
                plain.Update(phi, reward, next, ratio, terminated);
                double[] after = [.. plain.Theta, .. plain.H, .. plain.W];
                mean = [.. after.Select((x, i) => mean[i] + ((x - start[i]) / 50))];
            });
            int length = 3 * algorithm.Variant.Vectors.Count;
            var expected = form.Dynamics(algorithm).ExpectedUpdate(start.AsSpan(0, length));
            Expect.Close(mean[..length], expected, 1e-13, $"{algorithm}");
        }
    }

    [TestMethod]
    public void EachRuleIteratesToItsFixedPointUpToItsLargestStableStep()
    {
        ClosedForm form = Solver.Solve(Sample.Problem("regular.json")).ClosedForm;
        static Algorithm Named(string name) =>
            Algorithm.FromName(name, Algorithm.ParameterNameOf(name) == "c" ? 2 : null);
        foreach (Algorithm algorithm in Algorithm.Names[..7].Select(Named))
        {
            Dynamics dynamics = form.Dynamics(algorithm);
            IEnumerable<double> IterateAt(double share) =>
                dynamics.Iterate(StepSize.Constant(share * dynamics.LargestStableStepSize), 5000, [1, 2, 3]);
            Expect.Close(form.FixedPoint(algorithm), IterateAt(0.9), 1e-9, $"{algorithm}");
            Assert.Throws<ArithmeticException>(() => IterateAt(1.1));
        }
    }

    [TestMethod]
    public void TdHasTheRateThatItsMatrixGives()
    {
        // One state and one feature of 2: θ̇ = −4(1 − γ)θ + b.
        var oneState = new FiniteProblem(new() { Discount = 0.9, Edges = [new(0, 0, 0, 1, 1)], Features = [[2]] });
        Dynamics single = Solver.Solve(oneState).ClosedForm.Dynamics(Algorithm.Td());
        Expect.Close([0.4, 5], [single.ConvergenceRate, single.LargestStableStepSize], 1e-12);

        Dynamics baird = Solver.Solve(Sample.Problem("baird")).ClosedForm.Dynamics(Algorithm.Td());
        Assert.IsTrue(baird.ConvergenceRate < 0 && baird.LargestStableStepSize == 0);
    }

    [TestMethod]
    [DataRow("tb", true)]
    [DataRow("htd", false)]
    [DataRow("pgtd2", false)]
    [DataRow("vtrace", false)]
    public void TheExpectedUpdateIsKnownOnlyWhereTheMomentsDecideIt(string name, bool isKnown) =>
        Assert.AreEqual(isKnown, Dynamics.Exist(Algorithm.FromName(name)));
}
