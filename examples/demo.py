"""Split a triangle mesh of a plate with a hole into 16 parts, print the result and draw it."""

import meshio
from plate import plate_with_hole

import partita

RINGS = 40
PARTS = 16
PICTURE = "demo.png"


def main() -> None:
    points, triangles = plate_with_hole(RINGS)
    result = partita.partition_mesh(meshio.Mesh(points, [("triangle", triangles)]), PARTS)
    print("A triangle mesh of a plate with a hole\n")
    print(result.summary())
    result.plot(PICTURE)
    print(f"\nPicture written to {PICTURE}")


if __name__ == "__main__":
    main()
