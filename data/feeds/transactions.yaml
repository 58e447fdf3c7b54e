name: transactions
description: Payments with nested details, converted to euros in exact decimals.
paused: true
time: date

columns:
  id_transaction: {type: string, required: true}
  type_transaction: string
  montant: {type: decimal, required: true}
  devise: string
  date: {type: timestamp, required: true}
  lieu: string
  moyen_paiement: string
  produit: {type: string, from: details.produit}
  quantite: {type: long, from: details.quantite}
  prix_unitaire: {type: decimal, from: details.prix_unitaire}
  id_utilisateur: {type: string, from: utilisateur.id_utilisateur}
  nom: {type: string, from: utilisateur.nom}
  adresse: {type: string, from: utilisateur.adresse}
  email: {type: string, from: utilisateur.email}

derive:
  montant_eur: montant * 0.85
  timezone: "'UTC'"

filter: moyen_paiement IS DISTINCT FROM 'erreur' AND trim(adresse) <> ''

stream: {topic: transactions, bucket: bigdata}

views:
  payments:
    by: [type_transaction, moyen_paiement]
    grains: {1m: 7d, 1h: forever, 1d: forever}
    measures:
      transactions: count()
      montant: sum(montant)
      montant_eur: sum(montant_eur)

simulator:
  rate: 2
  variables:
    client: {between: [1, 500]}
    numero: {between: [1, 120]}
    ville: [Paris, Lyon, Marseille, Besançon, Orléans]
    nombre: {between: [1, 10]}
    prix: {between: [5, 200], decimals: 2}
  message:
    id_transaction: {id: uuid}
    type_transaction: {choice: {achat: 8, remboursement: 1, transfert: 1}}
    montant: {product: [nombre, prix], decimals: 2}
    devise: USD
    date: {time: iso}
    lieu: "{ville}"
    moyen_paiement: {choice: {carte_de_credit: 12, especes: 4, virement_bancaire: 3, erreur: 1}}
    details:
      fields:
        produit: [clavier, écran, casque, câble]
        quantite: {product: [nombre]}
        prix_unitaire: {product: [prix], decimals: 2}
    utilisateur:
      fields:
        id_utilisateur: "U{client}"
        nom: "Client {client}"
        adresse: {choice: ["{numero} rue de la Gare, {ville}"], absent: 5%}
        email: "client{client}@example.org"
  history: {3h: 500ms}   # at the stream's pace, so that the counts are level
