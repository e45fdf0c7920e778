using MathNet.Numerics.LinearAlgebra;

namespace RGtd.Tests;

/// <summary>The blocked product and LU against MathNet's, at sizes on both sides of each block's edge.</summary>
[TestClass]
[TestCategory("Simd")]
public sealed class BlockedAlgebraTests
{
    [TestMethod]
    [DataRow(1, 1, 1)]
    [DataRow(6, 128, 16)]
    [DataRow(7, 129, 17)]
    [DataRow(305, 3, 47)]
    public void TheProductIsAddedToTheSum(int rows, int depth, int columns)
    {
        Matrix<double> left = Matrix<double>.Build.Random(rows, depth, seed: 1);
        Matrix<double> right = Matrix<double>.Build.Random(depth, columns, seed: 2);
        Matrix<double> sum = Matrix<double>.Build.Random(rows, columns, seed: 3);
        var found = new MatrixView(sum.ToRowMajorArray(), rows, columns);
        BlockedProduct.Add(found, MatrixView.Of(left), new(right.ToRowMajorArray(), depth, columns), times: -2);
        Expect.Close((sum - (2 * left * right)).ToRowMajorArray(), found.Values, 1e-9);
    }

    [TestMethod]
    [DataRow(1)]
    [DataRow(9)]
    [DataRow(150)]
    public void TheFactorsSolveBothWays(int size)
    {
        Matrix<double> matrix = Matrix<double>.Build.Random(size, size, seed: 4);
        Vector<double> x = Vector<double>.Build.Random(size, seed: 5);
        var factors = new DenseLu(new(matrix.ToRowMajorArray(), size, size));
        Expect.Close([.. x], factors.Solve([.. matrix * x]), 1e-9);
        Expect.Close([.. x], factors.SolveTransposed([.. x * matrix]), 1e-9);
    }
}
