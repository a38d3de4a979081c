namespace Ccl.OpenCv.Demo.Scene;

/// <summary>One person at one moment.</summary>
internal sealed class Figure(Mat canvas, Person person, double seconds)
{
    private static readonly Scalar Dark = Scalar.FromRgb(22, 20, 32);

    public void Draw()
    {
        var body = new Sketch(canvas, new Point2d(person.X + (7 * Wave(0.9)), person.HeadY + 92 + (3 * Wave(1.7))));
        Sketch head = body.At(0, -30, 6 * Wave(1.3)).At(0, -62);

        DrawHairBehind(head);
        body.Stroke(0, 50, 0, 400, 128, person.Top);
        body.Stroke(-48, 18, 48, 18, 56, person.Top);
        body.Stroke(0, -50, 0, -12, 36, Shade(person.Skin, 0.86));
        DrawFace(head);
        DrawFringe(head);

        // One arm waves, rising past the face so that their labels swap. The other swings low.
        double rise = 20 * Wave(1.1);
        DrawArm(body.At(56, 20, 78 + rise), elbowTurn: -70 - rise + (10 * Wave(4.2)), thumbSide: -1);
        DrawArm(body.At(-56, 20, -158 + (4 * Wave(0.8))), elbowTurn: 4 + (10 * Wave(2.3)), thumbSide: -1);
    }

    private static Scalar Shade(Scalar colour, double light) =>
        new(colour.Val0 * light, colour.Val1 * light, colour.Val2 * light);

    private double Wave(double speed) => Math.Sin((seconds * speed) + person.Phase);

    private void DrawFace(Sketch head)
    {
        head.Oval(0, 0, 47, 57, person.Skin);
        head.Arc(0, 26, 16, 13, 0, 180, Scalar.White);
        head.Arc(0, 6, 6, 5, 20, 160, Shade(person.Skin, 0.72), width: 2);
        foreach (int side in (int[])[-1, 1])
        {
            head.Oval(side * 47, 2, 8, 12, Shade(person.Skin, 0.92));
            head.Oval(side * 18, -6, 5, 6.5, Dark);
            head.Oval((side * 18) + 1.5, -8.5, 1.2, 1.2, Scalar.White);
        }
    }

    private void DrawHairBehind(Sketch head)
    {
        switch (person.HairStyle)
        {
            case HairStyle.Long:
                head.Stroke(0, -6, 0, 48, 122, person.Hair);
                break;
            case HairStyle.Bun:
                head.Oval(0, -76, 24, 22, person.Hair);
                break;
            case HairStyle.Curls:
                for (int turn = -108; turn <= 108; turn += 27)
                {
                    head.At(0, -12, turn).Oval(0, -50, 24, 24, person.Hair);
                }

                break;
        }
    }

    private void DrawFringe(Sketch head)
    {
        head.At(-15, -46, -26).Oval(0, 0, 40, 20, person.Hair);
        head.At(26, -42, 46).Oval(0, 0, 32, 16, person.Hair);
    }

    /// <summary>Each part points along its own negative y axis.</summary>
    private void DrawArm(Sketch shoulder, double elbowTurn, int thumbSide)
    {
        shoulder.Stroke(0, 0, 0, -72, 42, person.Top);
        Sketch elbow = shoulder.At(0, -72, elbowTurn), palm = elbow.At(0, -100);
        palm.Stroke(0, 0, 0, 30, 22, person.Skin);
        palm.Oval(0, 0, 21, 22, person.Skin);
        foreach ((int turn, int length) in ((int, int)[])[(-30, 42), (-10, 50), (10, 50), (30, 46), (78, 37)])
        {
            palm.At(0, 4, turn * thumbSide).Stroke(0, 0, 0, -length, 10, person.Skin);
        }

        elbow.Stroke(0, 0, 0, -52, 38, person.Top);
    }
}
