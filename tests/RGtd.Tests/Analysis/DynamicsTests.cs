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
                PlainLearner plain = new PlainLearner(new(algorithm, StepSize.Constant(1)), 3, 0.9).StartingAt(start[..3]);
                start[3..6].CopyTo(plain.H, 0);
                start[6..].CopyTo(plain.W, 0);
                plain.Update(phi, reward, next, ratio, terminated);
                mean = [.. plain.Theta.Concat(plain.H).Concat(plain.W).Select((x, i) => mean[i] + ((x - start[i]) / 50))];
            });
            int length = 3 * algorithm.Variant.Vectors.Count;
            Expect.Close(mean[..length], form.Dynamics(algorithm).ExpectedUpdate(start.AsSpan(0, length)), 1e-13, $"{algorithm}");
        }
    }

    [TestMethod]
    public void EachRuleIteratesToItsFixedPointUpToItsLargestStableStep()
    {
        ClosedForm form = Solver.Solve(Sample.Problem("regular.json")).ClosedForm;
        foreach (Algorithm algorithm in Algorithm.Names[..7].Select(name => Algorithm.FromName(name, Algorithm.ParameterNameOf(name) == "c" ? 2 : null)))
        {
            Dynamics dynamics = form.Dynamics(algorithm);
            Expect.Close(form.FixedPoint(algorithm), dynamics.Iterate(StepSize.Constant(0.9 * dynamics.LargestStableStepSize), 5000, [1, 2, 3]), 1e-9, $"{algorithm}");
            Assert.Throws<ArithmeticException>(() => dynamics.Iterate(StepSize.Constant(1.1 * dynamics.LargestStableStepSize), 5000, [1, 2, 3]));
        }
    }

    [TestMethod]
    public void TdHasTheRateThatItsMatrixGives()
    {
        // One state and one feature of 2: θ̇ = −4(1 − γ)θ + b.
        Dynamics single = Solver.Solve(new(new() { Discount = 0.9, Edges = [new(0, 0, 0, 1, 1)], Features = [[2]] })).ClosedForm.Dynamics(Algorithm.Td());
        Expect.Close([0.4, 5], [single.ConvergenceRate, single.LargestStableStepSize], 1e-12);

        Dynamics baird = Solver.Solve(Sample.Problem("baird")).ClosedForm.Dynamics(Algorithm.Td());
        Assert.IsTrue(baird.ConvergenceRate < 0 && baird.LargestStableStepSize == 0);
    }
}
