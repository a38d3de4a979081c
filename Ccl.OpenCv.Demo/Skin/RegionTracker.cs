namespace Ccl.OpenCv.Demo.Skin;

/// <summary>
/// Gives each region a number that lasts from frame to frame. Labels cannot serve: they follow scan order,
/// and change whenever one hand rises above the other.
/// </summary>
internal sealed class RegionTracker
{
    // Long enough for a hand to pass in front of a face and get its own number back.
    private const int FramesRemembered = 30;

    // Matching takes the square of the count, and nobody follows more regions than this by eye.
    private const int MostTracked = 256;

    private readonly List<Track> tracks = [];
    private int lastId;

    /// <summary>Each region with its number, in the order given.</summary>
    public TrackedRegion[] Follow(IReadOnlyList<Component> regions)
    {
        tracks.ForEach(track => track.FramesUnseen++);
        tracks.RemoveAll(track => track.FramesUnseen > FramesRemembered);

        var pairs =
            from index in Enumerable.Range(0, regions.Count)
            from track in tracks
            let cost = track.CostOfBecoming(regions[index])
            where double.IsFinite(cost)
            orderby cost
            select (index, track);

        var matches = new Track?[regions.Count];
        foreach ((int index, Track track) in pairs.ToList())
        {
            if (matches[index] is null && track.FramesUnseen > 0)
            {
                (track.Region, track.FramesUnseen) = (regions[index], 0);
                matches[index] = track;
            }
        }

        return [.. regions.Zip(matches, (region, match) => new TrackedRegion(region, (match ?? Start(region)).Id))];
    }

    private Track Start(Component region)
    {
        var track = new Track(++lastId) { Region = region };
        if (tracks.Count < MostTracked)
        {
            tracks.Add(track);
        }

        return track;
    }

    private sealed class Track(int id)
    {
        public int Id => id;

        public Component Region { get; set; }

        public int FramesUnseen { get; set; }

        /// <summary>
        /// Low for a region near by and of like size, and when seen lately; infinite for one out of reach.
        /// </summary>
        public double CostOfBecoming(Component next)
        {
            double reach = Math.Max(Region.Box.Width + Region.Box.Height, next.Box.Width + next.Box.Height) * 0.75;
            double distance = Region.Centroid.DistanceTo(next.Centroid) / reach;
            double growth = Math.Abs(Math.Log((double)next.Area / Region.Area));
            return distance > 1 ? double.PositiveInfinity : distance + (growth / 4) + (FramesUnseen > 1 ? 0.25 : 0);
        }
    }
}
