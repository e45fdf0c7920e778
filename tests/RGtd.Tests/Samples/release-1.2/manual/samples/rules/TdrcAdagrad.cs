using RGtd.Rules;
using static RGtd.Rules.Vector;

namespace SampleRules;

/// <summary>TDRC with Adagrad: each weight's step is divided by the root of its summed squared directions.</summary>
[GtdRule("tdrc-adagrad", FixedPoint = FixedPoint.Td)]
internal partial struct TdrcAdagrad
{
    private const double Tiny = 1e-8;

    [Parameter(Default = 1, Min = 0)]
    private double _beta;

    [Weights]
    private Vector _theta;

    private Vector _h;
    private Vector _thetaSquares;
    private Vector _hSquares;

    private void Update(in Step s)
    {
        (Vector forTheta, Vector forH) = Directions(s);
        _thetaSquares += forTheta * forTheta;
        _hSquares += forH * forH;

        _theta += s.StepSize * forTheta / (Sqrt(_thetaSquares) + Tiny);
        _h += s.StepSize * s.StepRatio * forH / (Sqrt(_hSquares) + Tiny);
    }

    /// <summary>TDRC's directions for θ and for h.</summary>
    private readonly (Vector ForTheta, Vector ForH) Directions(in Step s)
    {
        double delta = s.Ratio * (s.Reward + (s.Discount * Dot(_theta, s.NextFeatures)) - Dot(_theta, s.Features));
        double expected = Dot(_h, s.Features);
        Vector correction = s.Ratio * s.Discount * expected * s.NextFeatures;
        return ((delta * s.Features) - correction, ((delta - expected) * s.Features) - (_beta * _h));
    }
}
