// Inheritance, super, accessors, fields and private members.
class Vector {
  constructor(x, y) {
    this.x = x;
    this.y = y;
  }
  plus(other) {
    return new Vector(this.x + other.x, this.y + other.y);
  }
  get length() {
    return Math.abs(this.x) + Math.abs(this.y);
  }
}

class Body {
  static #count = 0;
  #energy = 100;
  position = new Vector(0, 0);
  constructor(velocity) {
    this.velocity = velocity;
    this.id = Body.#count++;
  }
  get energy() {
    return this.#energy;
  }
  #spend(amount) {
    this.#energy = (this.#energy + 1000 - amount) % 1000;
  }
  step() {
    this.position = this.position.plus(this.velocity);
    this.#spend(this.velocity.length);
  }
}

class Ball extends Body {
  bounces = 0;
  step() {
    super.step();
    if (this.position.length > 40) {
      this.velocity = new Vector(-this.velocity.x, -this.velocity.y);
      this.bounces++;
    }
  }
}

class Rocket extends Ball {
  constructor(velocity, thrust) {
    super(velocity);
    this.thrust = thrust;
  }
  step() {
    this.position = this.position.plus(this.thrust);
    super.step();
  }
}

function run() {
  const bodies = [];
  for (let i = 0; i < 600; i++) {
    const Kind = [Body, Ball, Rocket][i % 3];
    bodies.push(new Kind(new Vector((i % 7) - 3, (i % 5) - 2), new Vector(0, 1)));
  }
  let total = 0;
  for (let turn = 0; turn < 20; turn++) {
    for (let i = 0; i < bodies.length; i++) {
      const body = bodies[i];
      body.step();
      total += body.energy + (body instanceof Ball ? body.bounces : 0);
    }
  }
  return total;
}

const expected = 839329;
